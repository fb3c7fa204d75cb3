package dev.phaselock.dsp.analytic;

import dev.phaselock.dsp.kernel.Kernels;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Arrays;
import java.util.function.LongConsumer;

/** Notches one stream's rows, and unsettles those that a jump of the mains has reached. */
final class NotchStream {
  private static final long NEVER = Long.MIN_VALUE;

  /** The notch of one band, and what watches it. */
  record Design(Convolution taps, MainsJumps.Design jumps) {}

  private final AnalyticDesign band;
  private final MainsJumps.Design watched;
  private final NotchFilter filter;
  private final MainsJumps jumps;
  private final LongConsumer listener;

  /** For each lead, the first and the last sample of its latest run of jumps. */
  private long[] firstJumps;

  private long[] lastJumps;

  /** The listener hears the sample of each jump that finds all leads calm. */
  NotchStream(AnalyticDesign band, Design design, int leads, LongConsumer listener) {
    this.band = band;
    this.listener = listener;
    watched = design.jumps();
    filter = new NotchFilter(design.taps(), Kernels.width(leads));
    jumps = new MainsJumps(watched, leads, Kernels.width(leads));
    firstJumps = new long[leads];
    lastJumps = new long[leads];
    Arrays.fill(lastJumps, NEVER);
  }

  /**
   * Takes the row of a sample, and writes the notched row of an earlier one over it. The edges of
   * the segment [from, to) are jumps too, but are known.
   */
  void apply(float[] rows, int row, long sample, long from, long to) {
    filter.apply(rows, row);
    long reach = (long) watched.half() * band.step();
    if (sample / band.step() % watched.hop() == 0 && sample - 2 * reach >= from && sample < to) {
      note(jumps.look(filter), sample - reach);
    }
  }

  private void note(boolean[] jumped, long sample) {
    // Rows that an earlier jump unsettles may still be waiting, so its run goes on until then.
    long calmSince = sample - band.settlingSamples() - band.maxDelaySamples();
    for (int c = 0; c < jumped.length; c++) {
      if (jumped[c]) {
        if (Arrays.stream(lastJumps).allMatch(last -> last < calmSince)) {
          listener.accept(sample);
        }
        firstJumps[c] = lastJumps[c] < calmSince ? sample : firstJumps[c];
        lastJumps[c] = sample;
      }
    }
  }

  void unsettle(AnalyticRows rows) {
    long margin = band.settlingSamples();
    for (int c = 0; c < lastJumps.length; c++) {
      for (int n = 0; n < rows.count() && rows.sample(n) - margin <= lastJumps[c]; n++) {
        rows.settled()[n * rows.width() + c] &= rows.sample(n) + margin < firstJumps[c];
      }
    }
  }

  void reset() {
    filter.reset();
    jumps.reset();
    Arrays.fill(lastJumps, NEVER);
  }

  void save(StateWriter out) {
    filter.save(out);
    jumps.save(out);
    out.putLongs(firstJumps);
    out.putLongs(lastJumps);
  }

  void restore(StateReader in) {
    filter.restore(in);
    jumps.restore(in);
    firstJumps = in.getLongs();
    lastJumps = in.getLongs();
  }
}
