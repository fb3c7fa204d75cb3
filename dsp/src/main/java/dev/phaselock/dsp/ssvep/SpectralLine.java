package dev.phaselock.dsp.ssvep;

import dev.phaselock.dsp.signal.Complex;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * One spectral line of every target's response: a harmonic of its flicker, or that harmonic's beat
 * with the display's frame rate. Its phasor, relative to the flicker, changes smoothly with the
 * frequency, so targets at the same or a neighbouring one share their trials.
 */
final class SpectralLine {
  private static final int HARMONICS = 5;
  private static final double SHORTEST_DELAY_S = 0.04;
  private static final double DELAY_STEP_S = 0.005;
  private static final int DELAYS = 45;

  /** Over this distance in frequency, a pure delay describes the phases. */
  private static final double DELAY_SPAN_HZ = 3;

  /** The targets at which the line lies in the passband, with its frequency and kernel there. */
  private final int[] targets;

  private final double[] frequenciesHz;
  private final double[][][] kernels;
  private final int length;

  private SpectralLine(Experiment experiment, Passband passband, Function<Target, Flicker> wave) {
    List<Flicker> waves = experiment.targets().stream().map(wave).toList();
    targets =
        IntStream.range(0, waves.size())
            .filter(k -> passband.passes(Math.abs(waves.get(k).frequencyHz())))
            .toArray();
    frequenciesHz = Signals.of(targets.length, i -> waves.get(targets[i]).frequencyHz());
    kernels =
        Signals.each(
            targets.length,
            i -> FourierCoefficients.kernel(waves.get(targets[i]), passband.timesS()));
    length = passband.length();
  }

  static List<SpectralLine> all(Experiment experiment, Passband passband) {
    List<SpectralLine> lines = new ArrayList<>();
    for (double beatHz : new double[] {0, experiment.tuning().refreshHz()}) {
      for (int order = 1; order <= HARMONICS; order++) {
        for (int i = 0; i < experiment.targets().get(0).flickers().size(); i++) {
          int flicker = i;
          int multiple = beatHz == 0 ? order : -order;
          lines.add(
              new SpectralLine(
                  experiment,
                  passband,
                  t -> shifted(t.flickers().get(flicker).harmonic(multiple), beatHz)));
        }
      }
    }
    lines.removeIf(line -> line.targets.length == 0);
    return lines;
  }

  /** The delay that best aligns neighbouring frequencies in the two leading components. */
  static double groupDelayS(List<SpectralLine> lines, double[][][] means) {
    double[] alignment = new double[DELAYS];
    for (SpectralLine line : lines) {
      for (int c = 0; c < Math.min(2, means[0].length); c++) {
        line.addAlignment(alignment, line.phasors(means, c));
      }
    }
    return delayS(Choice.of(alignment).target());
  }

  /** The components' scatter at this line, in units of one trial. */
  double[][] scatter(double[][][] means, Evoked evoked) {
    double[][] scatter = new double[means[0].length][means[0].length];
    for (int i = 0; i < targets.length; i++) {
      double[][] phasors = Matrices.timesTransposed(means[targets[i]], kernels[i]);
      Matrices.addGram(scatter, evoked.count(targets[i]), phasors);
    }
    return scatter;
  }

  /** The diagonal of that scatter for white noise of unit power. */
  double whiteNoiseScatter() {
    return 4.0 * targets.length / length;
  }

  /** The part of each target's signal that this line explains. */
  double[][][] fit(double[][][] signals, Evoked evoked, double delayS) {
    Smoother smoother =
        new Smoother(frequenciesHz, Signals.of(targets.length, i -> evoked.count(targets[i])));
    double[][][] fitted = new double[signals.length][signals[0].length][length];
    for (int c = 0; c < signals[0].length; c++) {
      Complex[] phasors = phasors(signals, c);
      for (int i = 0; i < targets.length; i++) {
        phasors[i] = phasors[i].times(Complex.polar(1, 2 * Math.PI * frequenciesHz[i] * delayS));
      }
      Complex[] smooth = smoother.posteriorMean(phasors, noisePower(evoked.noise, c));
      for (int i = 0; i < targets.length; i++) {
        Complex phasor =
            smooth[i]
                .times(Complex.polar(1, -2 * Math.PI * frequenciesHz[i] * delayS))
                .times(length / 2.0);
        Signals.add(fitted[targets[i]][c], phasor.re(), kernels[i][0]);
        Signals.add(fitted[targets[i]][c], phasor.im(), kernels[i][1]);
      }
    }
    return fitted;
  }

  /** Of one trial's phasor. White noise counts as one more trial, in case there are few. */
  private double noisePower(Examples noise, int component) {
    double sum = 4.0 / length;
    int count = 1;
    for (int i = 0; i < targets.length; i++) {
      for (double[][] residual : noise.of(targets[i])) {
        sum += FourierCoefficients.power(FourierCoefficients.of(residual[component], kernels[i]));
        count++;
      }
    }
    return sum / count;
  }

  private Complex[] phasors(double[][][] signals, int component) {
    return IntStream.range(0, targets.length)
        .mapToObj(i -> FourierCoefficients.of(signals[targets[i]][component], kernels[i]))
        .toArray(Complex[]::new);
  }

  private void addAlignment(double[] alignment, Complex[] phasors) {
    for (int i = 0; i < phasors.length; i++) {
      for (int j = 0; j < i; j++) {
        double apartHz = frequenciesHz[i] - frequenciesHz[j];
        double nearness = Math.exp(-0.5 * Math.pow(apartHz / DELAY_SPAN_HZ, 2));
        Complex cross = phasors[i].times(phasors[j].conjugate()).times(nearness);
        for (int d = 0; d < DELAYS; d++) {
          alignment[d] += cross.times(Complex.polar(1, 2 * Math.PI * apartHz * delayS(d))).re();
        }
      }
    }
  }

  private static double delayS(int index) {
    return SHORTEST_DELAY_S + index * DELAY_STEP_S;
  }

  private static Flicker shifted(Flicker flicker, double byHz) {
    return new Flicker(flicker.frequencyHz() + byHz, flicker.phaseRad());
  }
}
