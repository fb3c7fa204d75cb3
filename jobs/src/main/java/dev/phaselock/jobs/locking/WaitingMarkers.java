package dev.phaselock.jobs.locking;

import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.schemas.Limits;
import dev.phaselock.schemas.Marker;
import java.util.Comparator;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;

/**
 * Markers whose windows are not yet measured. Each keeps its wall time, which a long window would
 * outlast.
 */
final class WaitingMarkers {
  static final Comparator<Marker> BY_START =
      Comparator.comparingLong(Marker::sample)
          .thenComparingLong(Marker::length)
          .thenComparing(Marker::text);

  private final TreeMap<Marker, Long> timesUs = new TreeMap<>(BY_START);
  private long timedUntil = Long.MIN_VALUE;

  /** Throws {@link IllegalArgumentException} if too many are waiting. */
  void add(Marker marker) {
    if (timesUs.size() >= Limits.MAX_MARKERS_PER_BLOCK) {
      throw new IllegalArgumentException("too many markers lie ahead of their samples");
    }
    timesUs.put(marker, 0L);
  }

  /** Notes the time of those before a sample. None may be added before it afterwards. */
  void timeUntil(long sample, LongUnaryOperator timeUs) {
    if (sample > timedUntil) {
      timesUs
          .subMap(new Marker(timedUntil, 0, ""), new Marker(sample, 0, ""))
          .replaceAll((marker, unknown) -> timeUs.applyAsLong(marker.sample()));
      timedUntil = sample;
    }
  }

  boolean isEmpty() {
    return timesUs.isEmpty();
  }

  Marker first() {
    return timesUs.firstKey();
  }

  Iterable<Marker> all() {
    return timesUs.keySet();
  }

  /** Returns the marker's wall time. */
  long remove(Marker marker) {
    return Objects.requireNonNull(timesUs.remove(marker));
  }

  void save(StateWriter out) {
    out.putLong(timedUntil);
    out.putInt(timesUs.size());
    timesUs.forEach(
        (marker, timeUs) -> {
          out.putLong(timeUs);
          out.putLong(marker.sample());
          out.putLong(marker.length());
          out.putString(marker.text());
        });
  }

  void restore(StateReader in) {
    timedUntil = in.getLong();
    for (int left = in.getInt(); left > 0; left--) {
      long timeUs = in.getLong();
      timesUs.put(new Marker(in.getLong(), in.getLong(), in.getString()), timeUs);
    }
  }
}
