package dev.phaselock.dsp.analytic;

import dev.phaselock.dsp.kernel.Scratch;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Carries each lead across its runs of NaN, which would otherwise stay in the filters for good, and
 * remembers where they were. A lead holds its last value, and goes on from that level without a
 * step.
 */
final class Outages {
  private static final long ONGOING = Long.MAX_VALUE / 2;
  private static final Scratch BRIDGED = new Scratch();

  /** The lead has no value in [from, to). */
  record Outage(int lead, long from, long to) {}

  private final List<Outage> ended = new ArrayList<>();
  private final float[] latest;
  private final float[] shift;
  private long[] missingSince;
  private boolean disturbed;

  Outages(int leads) {
    latest = new float[leads];
    shift = new float[leads];
    missingSince = new long[leads];
    Arrays.fill(missingSince, ONGOING);
  }

  /** The same samples without NaN, lent until the next call on this thread. */
  Samples bridge(Samples samples) {
    int leads = latest.length;
    if (samples.complete() && !disturbed) {
      System.arraycopy(
          samples.values(), samples.position(samples.endSample() - 1), latest, 0, leads);
      return samples;
    }
    float[] bridged = BRIDGED.atLeast(samples.count() * leads);
    for (int n = 0; n < samples.count(); n++) {
      for (int c = 0; c < leads; c++) {
        take(c, samples.firstSample() + n, samples.values()[samples.offset() + n * leads + c]);
      }
      System.arraycopy(latest, 0, bridged, n * leads, leads);
    }
    return new Samples(samples.firstSample(), samples.count(), leads, bridged, 0, true);
  }

  private void take(int lead, long sample, float value) {
    if (Float.isNaN(value)) {
      missingSince[lead] = Math.min(missingSince[lead], sample);
      disturbed = true;
      return;
    }
    if (missingSince[lead] != ONGOING) {
      ended.add(new Outage(lead, missingSince[lead], sample));
      missingSince[lead] = ONGOING;
      shift[lead] = latest[lead] - value;
    }
    latest[lead] = value + shift[lead];
  }

  /** The latest bridged sample. */
  float[] latest() {
    return latest;
  }

  /**
   * The outages that begin before {@code to} and end after {@code from}; earlier ones are
   * forgotten.
   */
  List<Outage> between(long from, long to) {
    if (!disturbed) {
      return List.of();
    }
    ended.removeIf(outage -> outage.to() <= from);
    List<Outage> found = new ArrayList<>(ended);
    for (int c = 0; c < latest.length; c++) {
      found.add(new Outage(c, missingSince[c], ONGOING));
    }
    found.removeIf(outage -> outage.from() >= to);
    return found;
  }

  void save(StateWriter out) {
    out.putBoolean(disturbed);
    out.putFloats(latest);
    out.putFloats(shift);
    out.putLongs(missingSince);
    out.putInt(ended.size());
    for (Outage outage : ended) {
      out.putInt(outage.lead());
      out.putLong(outage.from());
      out.putLong(outage.to());
    }
  }

  void restore(StateReader in) {
    disturbed = in.getBoolean();
    in.getFloats(latest);
    in.getFloats(shift);
    missingSince = in.getLongs();
    for (int left = in.getInt(); left > 0; left--) {
      ended.add(new Outage(in.getInt(), in.getLong(), in.getLong()));
    }
  }
}
