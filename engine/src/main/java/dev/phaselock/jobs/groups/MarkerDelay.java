package dev.phaselock.jobs.groups;

import dev.phaselock.dsp.groups.MarkedWindow;
import dev.phaselock.dsp.groups.Stretch;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.stage.KeptMarkers;
import dev.phaselock.schemas.Marker;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Holds a member's rows until no marker can still come for them, and passes them on with the
 * windows that start in them. So a marker's lateness leaves no trace in the group.
 */
final class MarkerDelay {
  private static final int MOST_MARKERS = 100_000;

  /** Rows, and the sample before which their markers lie. */
  private record Held(Stretch stretch, long untilSample) {}

  private final Function<Marker, MarkedWindow> onWallTime;
  private final Consumer<Stretch> receiver;
  private final ArrayDeque<Held> held = new ArrayDeque<>();
  private final TreeSet<Marker> markers = new TreeSet<>(KeptMarkers.BY_START);

  MarkerDelay(Function<Marker, MarkedWindow> onWallTime, Consumer<Stretch> receiver) {
    this.onWallTime = onWallTime;
    this.receiver = receiver;
  }

  /** Throws {@link IllegalArgumentException} if too many are waiting. */
  void add(Marker marker) {
    if (markers.size() >= MOST_MARKERS) {
      throw new IllegalArgumentException("too many markers lie ahead of their samples");
    }
    markers.add(marker);
  }

  void add(Stretch stretch, long untilSample) {
    held.add(new Held(stretch, untilSample));
  }

  /** No marker can still come before this sample. */
  void release(long horizon) {
    while (!held.isEmpty() && held.element().untilSample() <= horizon) {
      Held next = held.remove();
      List<MarkedWindow> windows = new ArrayList<>();
      while (!markers.isEmpty() && markers.first().sample() < next.untilSample()) {
        windows.add(onWallTime.apply(markers.pollFirst()));
      }
      receiver.accept(next.stretch().with(windows));
    }
  }

  /** Passes on all rows, and returns the markers that lie beyond them. */
  List<Marker> finish() {
    release(Long.MAX_VALUE);
    List<Marker> beyond = List.copyOf(markers);
    markers.clear();
    return beyond;
  }

  void save(StateWriter out) {
    out.putInt(markers.size());
    markers.forEach(marker -> KeptMarkers.save(marker, out));
    out.putInt(held.size());
    for (Held each : held) {
      each.stretch().save(out);
      out.putLong(each.untilSample());
    }
  }

  void restore(StateReader in) {
    for (int left = in.getInt(); left > 0; left--) {
      markers.add(KeptMarkers.restore(in));
    }
    for (int left = in.getInt(); left > 0; left--) {
      held.add(new Held(Stretch.restore(in), in.getLong()));
    }
  }
}
