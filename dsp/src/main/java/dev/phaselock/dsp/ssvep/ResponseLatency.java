package dev.phaselock.dsp.ssvep;

import dev.phaselock.dsp.signal.Complex;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The delay from the flicker to the EEG that follows it (Jia 2011, eq. 1). */
public final class ResponseLatency {
  private static final int LONGEST_MS = 300;

  /** Settles a tie between whole cycles, as at a single frequency, for the configured latency. */
  private static final double PULL_PER_S = 0.01;

  private ResponseLatency() {}

  /** The phase of the response behind the flickers of one frequency, and its weight as evidence. */
  private record Lag(double frequencyHz, double phaseRad, double weight) {
    double misfitRad(double latencyS) {
      return Math.IEEEremainder(phaseRad + 2 * Math.PI * frequencyHz * latencyS, 2 * Math.PI);
    }
  }

  /** Measured on the lead that is locked best, with the whole cycles on which frequencies agree. */
  public static double seconds(Experiment experiment, List<Trial> trials) {
    List<double[][][]> kernels =
        experiment.targets().stream()
            .map(
                t ->
                    Signals.each(
                        t.flickers().size(),
                        i -> FourierCoefficients.kernel(t.flickers().get(i), experiment.timesS())))
            .toList();
    List<Lag> lags =
        IntStream.range(0, trials.get(0).epoch().leads())
            .mapToObj(lead -> lags(experiment, kernels, trials, lead))
            .max(Comparator.comparingDouble(ResponseLatency::weight))
            .orElseThrow();
    double[] agreement =
        Signals.of(LONGEST_MS + 1, ms -> agreement(lags, ms / 1e3, experiment.latencyS()));
    double roughS = Choice.of(agreement).target() / 1e3;
    double misfit = 0;
    double slope = Signals.TINY;
    for (Lag lag : lags) {
      double radPerS = 2 * Math.PI * lag.frequencyHz;
      misfit += lag.weight * radPerS * lag.misfitRad(roughS);
      slope += lag.weight * radPerS * radPerS;
    }
    return roughS - misfit / slope;
  }

  private static double weight(List<Lag> lags) {
    return lags.stream().mapToDouble(Lag::weight).sum();
  }

  private static double agreement(List<Lag> lags, double latencyS, double configuredS) {
    double sum =
        lags.stream().mapToDouble(lag -> lag.weight * Math.cos(lag.misfitRad(latencyS))).sum();
    double cycleS = 1 / lags.stream().mapToDouble(Lag::frequencyHz).max().orElse(1);
    // The search moves in whole milliseconds, which must not decide between equal cycles.
    double gridLoss = 1 - Math.cos(Math.PI * 1e-3 / cycleS);
    double pull = PULL_PER_S + 4 * gridLoss / cycleS;
    return sum / (weight(lags) + Signals.TINY) - pull * Math.abs(latencyS - configuredS);
  }

  private static List<Lag> lags(
      Experiment experiment, List<double[][][]> kernels, List<Trial> trials, int lead) {
    Map<Double, List<Complex>> byFrequency = new TreeMap<>();
    for (Trial trial : trials) {
      if (trial.epoch().isLive(lead, experiment.windowSamples())) {
        double[] window = experiment.detrendedWindow(new double[][] {trial.epoch().lead(lead)})[0];
        List<Flicker> flickers = experiment.targets().get(trial.target()).flickers();
        for (int i = 0; i < flickers.size(); i++) {
          byFrequency
              .computeIfAbsent(flickers.get(i).frequencyHz(), hz -> new ArrayList<>())
              .add(FourierCoefficients.of(window, kernels.get(trial.target())[i]));
        }
      }
    }
    return byFrequency.entrySet().stream()
        .map(each -> lag(each.getKey(), each.getValue()))
        .toList();
  }

  /** The weight is the power of the mean over its variance, capped for a response without noise. */
  private static Lag lag(double frequencyHz, List<Complex> phasors) {
    Complex mean =
        phasors.stream().reduce(new Complex(0, 0), Complex::plus).times(1.0 / phasors.size());
    double power = phasors.stream().mapToDouble(FourierCoefficients::power).average().orElseThrow();
    double variance = power - 0.99 * FourierCoefficients.power(mean) + Signals.TINY;
    return new Lag(
        frequencyHz, mean.angleRad(), phasors.size() * FourierCoefficients.power(mean) / variance);
  }
}
