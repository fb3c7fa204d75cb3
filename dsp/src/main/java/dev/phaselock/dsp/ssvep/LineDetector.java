package dev.phaselock.dsp.ssvep;

import dev.phaselock.dsp.signal.Complex;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Tells from the spectral lines whether a person looks at any target, and at which. */
final class LineDetector implements Detector {
  private static final String REST_POWER = "rest-power";

  /** Each estimate of the power at rest leans on the one before as on so many lines. */
  private static final double PRIOR_LINES = 10;

  private final Harmonics harmonics;
  private final LineMeter meter;
  private final int components;
  private final LineResponses responses;
  private final double restPower;

  private LineDetector(
      Harmonics harmonics,
      LineMeter meter,
      int components,
      LineResponses responses,
      double restPower) {
    this.harmonics = harmonics;
    this.meter = meter;
    this.components = components;
    this.responses = responses;
    this.restPower = restPower;
  }

  static LineDetector uncalibrated(Experiment experiment) {
    Harmonics harmonics = new Harmonics(experiment);
    return new LineDetector(
        harmonics, new BlindMeter(harmonics), 1, LineResponses.usual(harmonics), 1);
  }

  static LineDetector calibrated(
      Experiment experiment, int leads, Parameters learned, boolean hasMarkers) {
    Harmonics harmonics = new Harmonics(experiment);
    int components = FilteredMeter.components(leads);
    return new LineDetector(
        harmonics,
        new FilteredMeter(harmonics, leads, learned),
        components,
        LineResponses.learned(harmonics, components, learned, hasMarkers),
        Math.max(Signals.TINY, learned.get(REST_POWER, 1, 1)[0][0]));
  }

  static boolean isIn(Parameters learned) {
    return learned.has(REST_POWER);
  }

  /** {@code rest} holds the epochs without a target, and may be empty. */
  static void learn(
      Experiment experiment, Examples trials, List<double[][]> rest, Parameters into) {
    Harmonics harmonics = new Harmonics(experiment);
    LineMeter meter = FilteredMeter.learn(experiment, harmonics, trials, into);
    List<List<Complex[][]>> byTarget =
        IntStream.range(0, trials.targets())
            .mapToObj(k -> Arrays.stream(trials.of(k)).map(e -> meter.phasors(e, false)).toList())
            .toList();
    LineResponses.learn(experiment, harmonics, byTarget, into);
    // Lights beside the gaze evoke a little too, which the lines of the other targets show.
    double[] ignored =
        IntStream.range(0, trials.targets())
            .boxed()
            .flatMapToDouble(
                k ->
                    IntStream.range(0, harmonics.size())
                        .filter(line -> !harmonics.isNear(k, harmonics.frequencyHz(line), 2))
                        .boxed()
                        .flatMapToDouble(
                            line -> byTarget.get(k).stream().mapToDouble(z -> power(z[line]))))
            .toArray();
    double[] resting =
        rest.stream()
            .flatMap(epoch -> Arrays.stream(meter.phasors(epoch, true)))
            .mapToDouble(LineDetector::power)
            .toArray();
    // A few quiet trials are no reason to risk more false alarms, so each step only raises it.
    double beside = Math.max(1, mean(ignored, 1));
    into.put(REST_POWER, new double[] {Math.max(beside, mean(resting, beside))});
  }

  /** Each target's log-likelihood, for telling them apart. */
  double[] scores(double[][] epoch) {
    return responses.logRatios(meter.phasors(epoch, false));
  }

  /** The same, with alpha discounted, over the log-likelihood of no target. */
  double[] logRatios(double[][] epoch) {
    Complex[][] phasors = meter.phasors(epoch, true);
    for (Complex[] line : phasors) {
      Arrays.setAll(line, c -> line[c].times(1 / Math.sqrt(restPower)));
    }
    return responses.logRatios(phasors);
  }

  @Override
  public double presence(double[][] epoch) {
    return Signals.logSumExp(logRatios(epoch));
  }

  @Override
  public double[] atRest(Random random, int trials) {
    int size = harmonics.size();
    double[][] mixing =
        Matrices.root(Signals.matrix(size, i -> Signals.of(size, j -> correlation(i, j) / 2)));
    double centreS = Signals.sum(harmonics.passband.timesS()) / harmonics.passband.length();
    Complex[] toMarker = new Complex[harmonics.size()];
    Arrays.setAll(
        toMarker, i -> Complex.polar(1, -2 * Math.PI * harmonics.frequencyHz(i) * centreS));
    double[] simulated = new double[trials];
    Complex[][] phasors = new Complex[harmonics.size()][components];
    for (int trial = 0; trial < simulated.length; trial++) {
      for (int c = 0; c < components; c++) {
        double[] re = Signals.of(mixing[0].length, i -> random.nextGaussian());
        double[] im = Signals.of(mixing[0].length, i -> random.nextGaussian());
        for (int line = 0; line < phasors.length; line++) {
          phasors[line][c] =
              new Complex(Signals.dot(mixing[line], re), Signals.dot(mixing[line], im))
                  .times(toMarker[line]);
        }
      }
      simulated[trial] = Signals.logSumExp(responses.logRatios(phasors));
    }
    return simulated;
  }

  /** Lines that are closer than a bin share much of their noise. */
  private double correlation(int line, int other) {
    double angle =
        Math.PI * (harmonics.frequencyHz(line) - harmonics.frequencyHz(other)) / harmonics.binHz();
    return angle == 0 ? 1 : Math.sin(angle) / angle;
  }

  private static double power(Complex[] components) {
    return FourierCoefficients.power(components[0]);
  }

  private static double mean(double[] values, double prior) {
    return (Signals.sum(values) + PRIOR_LINES * prior) / (values.length + PRIOR_LINES);
  }
}
