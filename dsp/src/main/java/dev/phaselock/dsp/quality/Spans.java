package dev.phaselock.dsp.quality;

import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Map;
import java.util.TreeMap;

/** Stretches of samples that lie ahead. */
final class Spans {
  /** Beyond this, the two furthest are joined, which marks more and never less. */
  private static final int MOST = 10_000;

  private final TreeMap<Long, Long> ends = new TreeMap<>();

  void add(long from, long to) {
    ends.merge(from, to, Math::max);
    if (ends.size() > MOST) {
      long end = ends.pollLastEntry().getValue();
      ends.merge(ends.lastKey(), end, Math::max);
    }
  }

  /** Whether any meets [from, to). What ends before {@code from} is forgotten. */
  boolean meet(long from, long to) {
    while (!ends.isEmpty() && ends.firstEntry().getValue() <= from) {
      ends.pollFirstEntry();
    }
    return !ends.isEmpty() && ends.firstKey() < to;
  }

  void save(StateWriter out) {
    out.putInt(ends.size());
    for (Map.Entry<Long, Long> span : ends.entrySet()) {
      out.putLong(span.getKey());
      out.putLong(span.getValue());
    }
  }

  void restore(StateReader in) {
    for (int left = in.getInt(); left > 0; left--) {
      ends.put(in.getLong(), in.getLong());
    }
  }
}
