package dev.phaselock.jobs.epochs;

import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Map;
import java.util.TreeMap;

/** A set of recent samples, as stretches [from, to) that do not touch. */
final class Stretches {
  /** The samples in [from, to). */
  record Stretch(long from, long to) {}

  private final TreeMap<Long, Long> ends = new TreeMap<>();

  /** Takes a stretch that starts no earlier than those before it. */
  void add(long from, long to) {
    Map.Entry<Long, Long> last = ends.lastEntry();
    ends.merge(last != null && from <= last.getValue() ? last.getKey() : from, to, Math::max);
  }

  /** The stretch that holds a sample, or else an empty one. */
  Stretch around(long sample) {
    Map.Entry<Long, Long> before = ends.floorEntry(sample);
    return before != null && sample < before.getValue()
        ? new Stretch(before.getKey(), before.getValue())
        : new Stretch(sample, sample);
  }

  boolean overlaps(long from, long to) {
    Map.Entry<Long, Long> before = ends.lowerEntry(to);
    return before != null && from < before.getValue();
  }

  void forgetBefore(long sample) {
    while (!ends.isEmpty() && ends.firstEntry().getValue() < sample) {
      ends.pollFirstEntry();
    }
  }

  void save(StateWriter out) {
    out.putInt(ends.size());
    ends.forEach(
        (from, to) -> {
          out.putLong(from);
          out.putLong(to);
        });
  }

  void restore(StateReader in) {
    for (int left = in.getInt(); left > 0; left--) {
      ends.put(in.getLong(), in.getLong());
    }
  }
}
