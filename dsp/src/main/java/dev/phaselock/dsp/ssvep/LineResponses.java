package dev.phaselock.dsp.ssvep;

import dev.phaselock.dsp.signal.Complex;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What looking at each target does to its lines. A phasor gains a part that is locked to the marker
 * and a part of random phase, so one model covers exact, jittery and unlocked markers.
 */
final class LineResponses {
  private static final String RESPONSES = "line-responses";
  private static final String LOCKING = "locking";

  /** Attention varies, so a trial's power is taken to be one of these times the usual. */
  private static final double[] GAINS = {0.1, 0.3, 1, 3};

  /** Without calibration: the first harmonics' power over the noise in a second. */
  private static final double[] USUAL_POWERS = {3, 1.5, 0.5};

  /** A line's power leans on that of its order as on so many trials. */
  private static final double PRIOR_TRIALS = 4;

  /** Even under exact markers, this share of the power differs from trial to trial. */
  private static final double LEAST_RANDOM_SHARE = 0.1;

  /** One component of one line in a target's response, in units of its noise. */
  private record Part(int line, int component, Complex locked, double randomPower) {}

  private final List<List<Part>> parts = new ArrayList<>();

  /** The rows hold the two parts of the locked phasor and the random power, for one second. */
  private LineResponses(Harmonics harmonics, int components, double[][] rows) {
    double seconds = 1 / harmonics.binHz();
    int row = 0;
    for (int[] lines : harmonics.ofTarget) {
      List<Part> own = new ArrayList<>();
      for (int i = 0; i < lines.length * components; i++, row++) {
        Complex locked = new Complex(rows[row][0], rows[row][1]).times(Math.sqrt(seconds));
        own.add(
            new Part(
                lines[i / components], i % components, locked, Math.abs(rows[row][2]) * seconds));
      }
      parts.add(own);
    }
  }

  /** The responses of a typical person, for {@link BlindMeter}. */
  static LineResponses usual(Harmonics harmonics) {
    return new LineResponses(
        harmonics,
        1,
        allLines(harmonics)
            .map(line -> Math.min(USUAL_POWERS.length, harmonics.lines.get(line).order()))
            .mapToObj(order -> new double[] {0, 0, USUAL_POWERS[order - 1]})
            .toArray(double[][]::new));
  }

  /** Without markers, all of the power has a random phase. */
  static LineResponses learned(
      Harmonics harmonics, int components, Parameters learned, boolean hasMarkers) {
    double[][] rows = learned.get(RESPONSES, (int) allLines(harmonics).count() * components, 3);
    return new LineResponses(
        harmonics,
        components,
        hasMarkers
            ? rows
            : Signals.map(rows, r -> new double[] {0, 0, r[0] * r[0] + r[1] * r[1] + r[2]}));
  }

  /** The share of the response's power that is locked to the markers, from 0 to 1. */
  static double locking(Parameters learned) {
    return learned.get(LOCKING, 1, 1)[0][0];
  }

  /** Learns from the phasors of each target's trials. */
  static void learn(
      Experiment experiment, Harmonics harmonics, List<List<Complex[][]>> trials, Parameters into) {
    int components = trials.get(0).get(0)[0].length;
    List<Sample> samples = new ArrayList<>();
    for (int k = 0; k < trials.size(); k++) {
      for (int line : harmonics.ofTarget[k]) {
        for (int c = 0; c < components; c++) {
          samples.add(Sample.of(harmonics.lines.get(line).order(), line, c, trials.get(k)));
        }
      }
    }
    double first = lockedShare(samples, 1, assumedLocking(experiment));
    into.put(LOCKING, new double[] {first});
    double seconds = 1 / harmonics.binHz();
    double[][] rows = new double[samples.size()][];
    for (int i = 0; i < rows.length; i++) {
      Sample sample = samples.get(i);
      double power = sample.responsePower(samples);
      double locked = power * lockedShare(samples, sample.order, first);
      // The posterior mean of the locked phasor; what stays uncertain counts as random.
      double trust = locked / (locked + (1 + power - locked) / sample.count);
      Complex mean = sample.mean.times(trust / Math.sqrt(seconds));
      double random = (1 + LEAST_RANDOM_SHARE) * power - trust * locked;
      rows[i] = new double[] {mean.re(), mean.im(), random / seconds};
    }
    into.put(RESPONSES, rows);
  }

  /** For each target, the log-likelihood of looking at it over that of looking at none. */
  double[] logRatios(Complex[][] phasors) {
    return Signals.of(
        parts.size(),
        k ->
            Signals.logSumExp(Signals.of(GAINS.length, g -> logRatio(k, GAINS[g], phasors)))
                - Math.log(GAINS.length));
  }

  private double logRatio(int target, double gain, Complex[][] phasors) {
    double sum = 0;
    double variances = 1;
    double amplitude = Math.sqrt(gain);
    for (Part part : parts.get(target)) {
      Complex z = phasors[part.line][part.component];
      double x = z.re() - amplitude * part.locked.re();
      double y = z.im() - amplitude * part.locked.im();
      double variance = 1 + gain * part.randomPower;
      sum += FourierCoefficients.power(z) - (x * x + y * y) / variance;
      variances *= variance;
    }
    return sum - Math.log(variances);
  }

  private static IntStream allLines(Harmonics harmonics) {
    return Stream.of(harmonics.ofTarget).flatMapToInt(IntStream::of);
  }

  /** With no repeats to measure it on. Whoever gives the targets phases relies on the markers. */
  private static double assumedLocking(Experiment experiment) {
    boolean phased =
        experiment.targets().stream()
            .flatMap(target -> target.flickers().stream())
            .anyMatch(flicker -> flicker.phaseRad() != 0);
    return phased ? 1 : 0.5;
  }

  /**
   * The mean product of two trials' phasors, over the power above the noise, in the best filter.
   */
  private static double lockedShare(List<Sample> samples, int order, double otherwise) {
    double locked = 0;
    double power = 0;
    for (Sample each : samples) {
      if (each.order == order && each.component == 0 && each.count > 1) {
        locked += each.count * FourierCoefficients.power(each.mean) - each.power;
        power += (each.count - 1) * (each.power - 1);
      }
    }
    return power > 0 ? Math.min(1, Math.max(0, locked / power)) : otherwise;
  }

  /** The moments of one part over a target's trials. */
  private record Sample(int order, int line, int component, int count, Complex mean, double power) {
    static Sample of(int order, int line, int component, List<Complex[][]> trials) {
      Complex mean = new Complex(0, 0);
      double power = 0;
      for (Complex[][] trial : trials) {
        mean = mean.plus(trial[line][component].times(1.0 / trials.size()));
        power += FourierCoefficients.power(trial[line][component]) / trials.size();
      }
      return new Sample(order, line, component, trials.size(), mean, power);
    }

    /** Above the noise, over all targets that share the line. */
    double responsePower(List<Sample> all) {
      List<Sample> alike =
          all.stream().filter(each -> each.order == order && each.component == component).toList();
      double sum = PRIOR_TRIALS * alike.stream().mapToDouble(Sample::power).average().orElseThrow();
      double trials = PRIOR_TRIALS;
      for (Sample each : alike) {
        sum += each.line == line ? each.count * each.power : 0;
        trials += each.line == line ? each.count : 0;
      }
      return Math.max(0.02, sum / trials - 1);
    }
  }
}
