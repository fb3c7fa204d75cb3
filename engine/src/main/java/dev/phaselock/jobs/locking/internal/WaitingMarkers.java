package dev.phaselock.jobs.locking.internal;

import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.stage.KeptMarkers;
import dev.phaselock.schemas.Limits;
import dev.phaselock.schemas.Marker;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;

/**
 * Markers whose windows are not yet measured. Each keeps its wall time, which a long window would
 * outlast.
 */
public final class WaitingMarkers {

  private final TreeMap<Marker, Long> timesUs = new TreeMap<>(KeptMarkers.BY_START);
  private long timedUntil = Long.MIN_VALUE;

  /** Throws {@link IllegalArgumentException} if too many are waiting. */
  public void add(Marker marker) {
    if (timesUs.size() >= Limits.MAX_MARKERS_PER_BLOCK) {
      throw new IllegalArgumentException("too many markers lie ahead of their samples");
    }
    timesUs.put(marker, 0L);
  }

  /** Notes the time of those before a sample. None may be added before it afterwards. */
  public void timeUntil(long sample, LongUnaryOperator timeUs) {
    if (sample > timedUntil) {
      timesUs
          .subMap(new Marker(timedUntil, 0, ""), new Marker(sample, 0, ""))
          .replaceAll((marker, unknown) -> timeUs.applyAsLong(marker.sample()));
      timedUntil = sample;
    }
  }

  public boolean isEmpty() {
    return timesUs.isEmpty();
  }

  public Marker first() {
    return timesUs.firstKey();
  }

  /** Those that start in [from, to). */
  public Set<Marker> within(long from, long to) {
    return timesUs.subMap(new Marker(from, 0, ""), new Marker(to, 0, "")).keySet();
  }

  public Iterable<Marker> all() {
    return timesUs.keySet();
  }

  /** Returns the marker's wall time. */
  public long remove(Marker marker) {
    return Objects.requireNonNull(timesUs.remove(marker));
  }

  public void save(StateWriter out) {
    out.putLong(timedUntil);
    out.putInt(timesUs.size());
    timesUs.forEach(
        (marker, timeUs) -> {
          out.putLong(timeUs);
          KeptMarkers.save(marker, out);
        });
  }

  public void restore(StateReader in) {
    timedUntil = in.getLong();
    for (int left = in.getInt(); left > 0; left--) {
      long timeUs = in.getLong();
      timesUs.put(KeptMarkers.restore(in), timeUs);
    }
  }
}
