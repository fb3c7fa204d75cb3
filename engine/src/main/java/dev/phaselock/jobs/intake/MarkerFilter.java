package dev.phaselock.jobs.intake;

import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.jobs.stage.KeptMarkers;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.schemas.Limits;
import dev.phaselock.schemas.Marker;
import java.util.TreeSet;

/**
 * Lets each marker through once, if it is in time. A block of markers alone has no index to show
 * that it is a repeat.
 */
final class MarkerFilter {
  private final long maxDelay;
  private final Output output;
  private final TreeSet<Marker> recent = new TreeSet<>(KeptMarkers.BY_START);

  MarkerFilter(long maxDelay, Output output) {
    this.maxDelay = maxDelay;
    this.output = output;
  }

  /**
   * Whether the stages should have this marker, when the samples before {@code nextSample} have
   * come.
   */
  boolean admit(Marker marker, long nextSample) {
    while (!recent.isEmpty()
        && (recent.first().sample() < nextSample - maxDelay
            || recent.size() > Limits.MAX_MARKERS_PER_BLOCK)) {
      recent.pollFirst();
    }
    boolean late = marker.sample() < nextSample - maxDelay;
    if (!late && !recent.add(marker)) {
      return false;
    }
    output.event(
        late ? EventKind.LATE_MARKER : EventKind.MARKER,
        marker.sample(),
        marker.length(),
        "",
        marker.text());
    return !late;
  }

  void save(StateWriter out) {
    out.putInt(recent.size());
    for (Marker marker : recent) {
      KeptMarkers.save(marker, out);
    }
  }

  void restore(StateReader in) {
    for (int left = in.getInt(); left > 0; left--) {
      recent.add(KeptMarkers.restore(in));
    }
  }
}
