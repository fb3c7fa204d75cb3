package dev.phaselock.dsp.ssvep;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The frequencies at which the targets evoke a response, and the spectrum around each. Targets of
 * one frequency share their lines.
 */
final class Harmonics {
  /** A multiple of a flicker's frequency. */
  record Line(double baseHz, int order) {
    double frequencyHz() {
      return order * baseHz;
    }
  }

  /** How much of the time before the window shows whether a line was steady. */
  private static final double HISTORY_S = 0.75;

  final Passband passband;
  final List<Line> lines = new ArrayList<>();

  /** The indices of each target's lines. */
  final int[][] ofTarget;

  private final DoubleFFT_1D transform;
  private final double[][][] carriers;
  private final int[][] neighbours;

  Harmonics(Experiment experiment) {
    passband = new Passband(experiment, HISTORY_S);
    transform = new DoubleFFT_1D(passband.length());
    ofTarget = experiment.targets().stream().map(t -> add(t, experiment)).toArray(int[][]::new);
    double startS = passband.timesS()[0];
    int history = passband.fullLength() - passband.length();
    double[] timesS =
        Signals.of(passband.fullLength(), n -> startS + (n - history) / passband.rateHz());
    carriers =
        Signals.each(
            lines.size(), i -> FourierCoefficients.kernel(new Flicker(frequencyHz(i), 0), timesS));
    neighbours =
        IntStream.range(0, lines.size())
            .mapToObj(i -> neighbours(i, experiment.targets().get(firstTarget(i))))
            .toArray(int[][]::new);
  }

  int size() {
    return lines.size();
  }

  double frequencyHz(int line) {
    return lines.get(line).frequencyHz();
  }

  /** The distance between frequencies whose phasors are independent. */
  double binHz() {
    return passband.rateHz() / passband.length();
  }

  /** How many bins beside a line can show its noise. */
  int neighbourCount(int line) {
    return neighbours[line].length;
  }

  /** Whether a frequency is within so many bins of one of the target's lines. */
  boolean isNear(int target, double frequencyHz, double bins) {
    return IntStream.of(ofTarget[target])
        .anyMatch(line -> Math.abs(frequencyHz(line) - frequencyHz) < bins * binHz());
  }

  /** The spectrum of a complex signal, given as its two parts, around a line. */
  LineSpectrum spectrum(int line, double[] real, double[] imaginary) {
    double[] cos = carriers[line][0];
    double[] minusSin = carriers[line][1];
    int history = real.length - passband.length();
    double[] bins = new double[2 * passband.length()];
    double[] re = new double[neighbours[line].length + LineSpectrum.FIRST_NEIGHBOUR];
    double[] im = new double[re.length];
    for (int n = 0; n < real.length; n++) {
      double x = real[n] * cos[n] - imaginary[n] * minusSin[n];
      double y = real[n] * minusSin[n] + imaginary[n] * cos[n];
      if (n < history) {
        re[LineSpectrum.BEFORE] += x * passband.length() / history;
        im[LineSpectrum.BEFORE] += y * passband.length() / history;
      } else {
        bins[2 * (n - history)] = x;
        bins[2 * (n - history) + 1] = y;
      }
    }
    transform.complexForward(bins);
    re[LineSpectrum.LINE] = bins[0];
    im[LineSpectrum.LINE] = bins[1];
    for (int j = 0; j < neighbours[line].length; j++) {
      int bin = Math.floorMod(neighbours[line][j], passband.length());
      re[LineSpectrum.FIRST_NEIGHBOUR + j] = bins[2 * bin];
      im[LineSpectrum.FIRST_NEIGHBOUR + j] = bins[2 * bin + 1];
    }
    return new LineSpectrum(
        frequencyHz(line), binHz(), history / (double) passband.length(), re, im);
  }

  private int[] add(Target target, Experiment experiment) {
    List<Line> own = new ArrayList<>();
    for (Flicker flicker : target.flickers()) {
      for (int order = 1; order <= experiment.tuning().harmonics(); order++) {
        if (order == 1 || passband.isClear(order * flicker.frequencyHz())) {
          own.add(new Line(flicker.frequencyHz(), order));
        }
      }
    }
    own.stream().filter(line -> !lines.contains(line)).forEach(lines::add);
    return own.stream().mapToInt(lines::indexOf).toArray();
  }

  private int firstTarget(int line) {
    return IntStream.range(0, ofTarget.length)
        .filter(k -> IntStream.of(ofTarget[k]).anyMatch(own -> own == line))
        .findFirst()
        .orElseThrow();
  }

  /** In bins from the line, nearest first. Those on the target's other lines come last. */
  private int[] neighbours(int line, Target target) {
    double lineHz = frequencyHz(line);
    Comparator<Integer> ownLast =
        Comparator.comparing(j -> isMultiple(target, lineHz + j * binHz()));
    return IntStream.range(-passband.length(), passband.length())
        .filter(j -> j != 0 && passband.isClear(lineHz + j * binHz()))
        .boxed()
        .sorted(ownLast.thenComparingInt(Math::abs))
        .mapToInt(j -> j)
        .toArray();
  }

  private boolean isMultiple(Target target, double frequencyHz) {
    return target.flickers().stream()
        .anyMatch(f -> Math.abs(Math.IEEEremainder(frequencyHz, f.frequencyHz())) < binHz() / 2);
  }
}
