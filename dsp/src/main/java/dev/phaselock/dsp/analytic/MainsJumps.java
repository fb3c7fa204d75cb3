package dev.phaselock.dsp.analytic;

import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Arrays;
import java.util.List;

/**
 * Finds where the mains in a lead changes suddenly. Such a jump spreads beyond any notch, and then
 * locks the leads that share it.
 *
 * <p>Two probes watch each line: one on it, and one on its flanks. A jump of size J moves the first
 * by 0.8·J within a cycle of their width, and meanwhile raises the second to 0.16·J. The probes are
 * shorter than the notch and read its newest rows, so a jump is known before it shows in the
 * output.
 */
final class MainsJumps {
  /** The probes are so many times as wide as the notch, and so many times shorter. */
  private static final int WIDER = 3;

  private static final int LOOKS_PER_CYCLE = 8;
  private static final int LOOKS_KEPT = 16 * LOOKS_PER_CYCLE;

  /** The amplitude of Gaussian noise exceeds so many medians with a probability of 2^-25. */
  private static final float UNUSUAL = 5;

  /** Half the ratio that a jump gives. A burst of noise raises both probes alike. */
  private static final float LINE_PER_FLANK = 2.5f;

  /** The probes of one line. */
  record Probes(Convolution line, Convolution flanks) {}

  /**
   * What to watch in one band.
   *
   * @param hop the rows from one look to the next
   */
  record Design(List<Probes> probes, int hop) {
    /** Rows that are too sparse to hold the flanks get no probes. */
    static Design of(Band band, List<Notch.Line> lines, double rowRateHz) {
      double width = WIDER * NotchFilter.halfWidthHz(band) / rowRateHz;
      int half = Taps.halfFor(width);
      List<Probes> probes =
          lines.stream()
              .filter(line -> 2.5 * width < 0.5)
              .map(line -> (line.frequencyHz() - band.centerHz()) / rowRateHz)
              .distinct()
              .map(
                  at -> {
                    Taps inner = Taps.between(at - width, half, at + width, half);
                    Taps outer = Taps.between(at - 2 * width, half, at + 2 * width, half);
                    return new Probes(inner.convolution(), outer.plus(inner, -1).convolution());
                  })
              .toList();
      return new Design(probes, (int) Math.max(1, Math.round(1 / width / LOOKS_PER_CYCLE)));
    }

    /** How many rows a look lies behind the newest. */
    int half() {
      return probes.isEmpty() ? 0 : probes.get(0).line().half();
    }
  }

  private final Design design;
  private final int leads;
  private final float[] value;

  /** For each probe and lead, a ring of the latest amplitudes. */
  private final float[] lines;

  private final float[] flanks;
  private final boolean[] jumped;
  private long looks;

  MainsJumps(Design design, int leads, int width) {
    this.design = design;
    this.leads = leads;
    value = new float[2 * width];
    lines = new float[design.probes().size() * leads * LOOKS_PER_CYCLE];
    flanks = new float[design.probes().size() * leads * LOOKS_KEPT];
    jumped = new boolean[leads];
  }

  /** Whether each lead's mains jumps at the probes' centre, lent until the next call. */
  boolean[] look(NotchFilter rows) {
    Arrays.fill(jumped, false);
    float[] line = new float[leads];
    for (int p = 0; p < design.probes().size(); p++) {
      rows.convolveNewest(design.probes().get(p).line(), value, 0);
      for (int c = 0; c < leads; c++) {
        line[c] = amplitude(c);
      }
      rows.convolveNewest(design.probes().get(p).flanks(), value, 0);
      for (int c = 0, ring = p * leads; c < leads; c++, ring++) {
        int cycleAgo = ring * LOOKS_PER_CYCLE + (int) (looks % LOOKS_PER_CYCLE);
        float flank = amplitude(c);
        jumped[c] |=
            looks >= LOOKS_PER_CYCLE
                && Math.abs(line[c] - lines[cycleAgo]) > LINE_PER_FLANK * flank
                && isUnusual(ring, flank);
        lines[cycleAgo] = line[c];
        flanks[ring * LOOKS_KEPT + (int) (looks % LOOKS_KEPT)] = flank;
      }
    }
    looks++;
    return jumped;
  }

  private float amplitude(int lead) {
    float re = value[lead];
    float im = value[value.length / 2 + lead];
    return (float) Math.sqrt(re * re + im * im);
  }

  private boolean isUnusual(int ring, float flank) {
    int kept = (int) Math.min(looks, LOOKS_KEPT);
    int below = 0;
    for (int i = ring * LOOKS_KEPT; i < ring * LOOKS_KEPT + kept; i++) {
      below += UNUSUAL * flanks[i] < flank ? 1 : 0;
    }
    return 2 * below > kept;
  }

  void reset() {
    looks = 0;
  }

  void save(StateWriter out) {
    out.putLong(looks);
    out.putFloats(lines);
    out.putFloats(flanks);
  }

  void restore(StateReader in) {
    looks = in.getLong();
    in.getFloats(lines);
    in.getFloats(flanks);
  }
}
