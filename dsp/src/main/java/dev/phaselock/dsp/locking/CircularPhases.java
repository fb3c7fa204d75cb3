package dev.phaselock.dsp.locking;

import dev.phaselock.dsp.kernel.Kernels;
import dev.phaselock.dsp.signal.Complex;
import java.util.Arrays;
import java.util.Map;

/**
 * What the circular correlations need of one window. About the directions m and n, the correlation
 * of the phases a and b is ⟨sin(a - m)·sin(b - n)⟩ / √(⟨sin²(a - m)⟩·⟨sin²(b - n)⟩). That follows
 * from the means of exp(j(b - a)), exp(j(b + a)), exp(2ja) and exp(2jb).
 *
 * <p>Unlike a difference of phases, the other terms keep the band's carrier, which turns too fast
 * for the rows. So they are summed over points between the rows.
 */
final class CircularPhases {
  private static final int POINTS_PER_CYCLE = 32;

  private final Phasors rows;
  private final Phasors conjugates;

  /** Each row times its share of the doubled carrier's sum. */
  private final Phasors carried;

  /** For each lead: the direction of the mean of exp(ja), and the mean of exp(2ja). */
  private final Complex[] directions;

  private final Complex[] doubled;

  CircularPhases(
      PlvDesign design, Phasors rows, float[] amplitudeUv, long firstRowOffset, long length) {
    this.rows = rows;
    int leads = rows.leads();
    int count = rows.count();
    double cycles = design.carrierCycles() * (double) length;
    long points = Math.min(length, Math.max(count, (long) Math.ceil(POINTS_PER_CYCLE * cycles)));
    double[] sums = new double[2 * leads];
    Complex[] shares = new Complex[count];
    Arrays.fill(shares, new Complex(0, 0));
    for (long point = 0; point < points; point++) {
      double sample = ((double) point + 0.5) * (double) length / (double) points - 0.5;
      double position = (sample - (double) firstRowOffset) / design.step();
      int row = (int) Math.max(0, Math.min(count - 2, Math.floor(position)));
      double along = position - row;
      Complex carrier = Complex.polar(1, 2 * Math.PI * design.carrierCycles() * sample);
      addDirections(amplitudeUv, row, along, carrier, sums);
      Complex twice = carrier.times(carrier).times((double) count / (double) points);
      shares[row] = shares[row].plus(twice.times(1 - along));
      shares[row + 1] = shares[row + 1].plus(twice.times(along));
    }
    directions = new Complex[leads];
    Arrays.setAll(directions, c -> unit(new Complex(sums[2 * c], sums[2 * c + 1])));
    conjugates = new Phasors(new float[2 * count * Kernels.width(leads)], 0, count, leads);
    carried = new Phasors(new float[conjugates.values().length], 0, count, leads);
    doubled = new Complex[leads];
    Arrays.setAll(doubled, c -> carry(c, shares));
  }

  /** The signal runs straight from row to row, which its phase does not where it is weak. */
  private void addDirections(
      float[] amplitudeUv, int row, double along, Complex carrier, double[] sums) {
    int width = Kernels.width(rows.leads());
    float[] values = rows.values();
    for (int c = 0; c < rows.leads(); c++) {
      int at = rows.at() + 2 * row * width + c;
      double before = (1 - along) * amplitudeUv[rows.at() / 2 + row * width + c];
      double after = along * amplitudeUv[rows.at() / 2 + (row + 1) * width + c];
      double re = before * values[at] + after * values[at + 2 * width];
      double im = before * values[at + width] + after * values[at + 3 * width];
      double scale = 1 / Math.max(Double.MIN_NORMAL, Math.sqrt(re * re + im * im));
      sums[2 * c] += scale * (re * carrier.re() - im * carrier.im());
      sums[2 * c + 1] += scale * (re * carrier.im() + im * carrier.re());
    }
  }

  /** Fills a lead's columns, and returns its mean of exp(2ja). */
  private Complex carry(int lead, Complex[] shares) {
    int width = Kernels.width(rows.leads());
    Complex sum = new Complex(0, 0);
    for (int n = 0, at = lead; n < shares.length; n++, at += 2 * width) {
      Complex phasor =
          new Complex(rows.values()[rows.at() + at], rows.values()[rows.at() + at + width]);
      Complex weighted = phasor.times(shares[n]);
      conjugates.values()[at] = (float) phasor.re();
      conjugates.values()[at + width] = (float) -phasor.im();
      carried.values()[at] = (float) weighted.re();
      carried.values()[at + width] = (float) weighted.im();
      sum = sum.plus(weighted.times(phasor));
    }
    return sum.times(1.0 / shares.length);
  }

  /** Fills the correlations that the results have room for, with each b from the second window. */
  void measure(CircularPhases second, Pairs pairs, Map<Measure, float[]> results) {
    int gap = Kernels.width(pairs.count());
    float[] differences = Arrays.copyOf(Gram.means(rows, second.rows, pairs), 2 * gap);
    float[] totals = Gram.means(conjugates, second.carried, pairs);
    float[] plain = results.get(Measure.CCORR);
    float[] adjusted = results.get(Measure.ACCORR);
    pairs.forEach(
        (pair, a, b) -> {
          Complex difference = new Complex(differences[pair], differences[gap + pair]);
          Complex total = new Complex(totals[pair], totals[gap + pair]);
          Terms terms = new Terms(difference, total, doubled[a], second.doubled[b]);
          if (plain != null) {
            Complex m = directions[a];
            Complex n = second.directions[b];
            plain[pair] = Math.abs(terms.about(n.times(m.conjugate()), n.times(m)));
          }
          if (adjusted != null) {
            // Uniform phases have no mean, so n - m and n + m are those of b - a and b + a.
            adjusted[pair] = terms.about(unit(difference), unit(total));
          }
        });
  }

  /** The means of exp(j(b - a)), exp(j(b + a)), exp(2ja) and exp(2jb). */
  private record Terms(Complex difference, Complex total, Complex doubledA, Complex doubledB) {
    /** The correlation about the directions with these exp(j(n - m)) and exp(j(n + m)). */
    float about(Complex minus, Complex plus) {
      double squaresA = 1 - along(doubledA, plus.times(minus.conjugate()));
      double squaresB = 1 - along(doubledB, plus.times(minus));
      return LagMeasures.share(
          along(difference, minus) - along(total, plus),
          Math.sqrt(Math.max(0, squaresA * squaresB)));
    }

    private static double along(Complex value, Complex direction) {
      return value.re() * direction.re() + value.im() * direction.im();
    }
  }

  private static Complex unit(Complex value) {
    double size = Math.sqrt(value.re() * value.re() + value.im() * value.im());
    return size == 0 ? Complex.ONE : value.times(1 / size);
  }
}
