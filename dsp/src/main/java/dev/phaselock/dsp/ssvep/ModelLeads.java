package dev.phaselock.dsp.ssvep;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The leads that a model uses. Where one is flat or missing in a trial, its least-squares estimate
 * from the others stands in, so that the spatial filters still cancel the noise that they share.
 */
final class ModelLeads {
  private static final String LEADS = "leads";
  private static final String COVARIANCE = "covariance";

  /** A lead is used if it is live in this share of the trials in which the best lead is. */
  private static final double LEAST_LIVE_SHARE = 0.8;

  private static final double ALIGNMENT_HISTORY_S = 0.75;
  private static final double ALIGNMENT_FLOOR = 0.3;

  private final Experiment experiment;
  private final int[] leads;
  private final double[][] covariance;
  private final boolean pooled;

  ModelLeads(Experiment experiment, int recorded, Parameters learned) {
    pooled = learned.has(Calibration.POOLED);
    this.experiment = experiment;
    leads = learned.getIndices(LEADS, recorded);
    covariance = learned.get(COVARIANCE, leads.length, leads.length);
  }

  static ModelLeads learn(Experiment experiment, List<Trial> trials, Parameters into) {
    int recorded = trials.get(0).epoch().leads();
    int window = experiment.windowSamples();
    double[] live =
        Signals.of(
            recorded,
            c -> (double) trials.stream().filter(t -> t.epoch().isLive(c, window)).count());
    double least = LEAST_LIVE_SHARE * Choice.of(live).score();
    int[] leads = IntStream.range(0, recorded).filter(c -> live[c] >= least).toArray();
    Passband passband = new Passband(experiment);
    double[][] covariance = new double[leads.length][leads.length];
    for (Trial trial : trials) {
      double[][] signal =
          Signals.tail(passband.apply(read(experiment, leads, trial.epoch())), passband.length());
      Matrices.addGram(covariance, 1.0 / trials.size() / passband.length(), signal);
    }
    into.putIndices(LEADS, leads);
    into.put(COVARIANCE, covariance);
    return new ModelLeads(experiment, recorded, into);
  }

  int size() {
    return leads.length;
  }

  double[][] completeOrSilent(Epoch epoch) {
    return complete(epoch)
        .orElseGet(
            () -> new double[size()][experiment.leadInSamples() + experiment.windowSamples()]);
  }

  /** The model's leads of an epoch. Empty if none of them is live. */
  Optional<double[][]> complete(Epoch epoch) {
    return estimated(epoch).map(signal -> pooled ? aligned(signal) : signal);
  }

  /** Heads differ in how they mix and scale the sources, and whitening undoes much of that. */
  private double[][] aligned(double[][] signal) {
    double[][] filtered = new Passband(experiment, ALIGNMENT_HISTORY_S).apply(signal);
    double[][] own = Signals.scaled(Matrices.gram(filtered), 1.0 / filtered[0].length);
    return Matrices.times(Matrices.inverseRoot(own, ALIGNMENT_FLOOR), signal);
  }

  private Optional<double[][]> estimated(Epoch epoch) {
    int[] live =
        IntStream.range(0, size())
            .filter(i -> epoch.isLive(leads[i], experiment.windowSamples()))
            .toArray();
    if (live.length == 0) {
      return Optional.empty();
    }
    double[][] signal = Signals.matrix(live.length, i -> epoch.lead(leads[live[i]]));
    if (live.length == size()) {
      return Optional.of(signal);
    }
    double[][] withLive =
        Signals.map(covariance, row -> Signals.of(live.length, j -> row[live[j]]));
    double[][] amongLive = Signals.matrix(live.length, i -> withLive[live[i]]);
    double[][] weights =
        Matrices.times(withLive, Matrices.inverse(Matrices.ridged(amongLive, 1e-4)));
    double[][] completed = Matrices.times(weights, signal);
    for (int i = 0; i < live.length; i++) {
      completed[live[i]] = signal[i];
    }
    return Optional.of(completed);
  }

  private static double[][] read(Experiment experiment, int[] leads, Epoch epoch) {
    int window = experiment.windowSamples();
    return Signals.matrix(
        leads.length,
        i ->
            epoch.isLive(leads[i], window)
                ? epoch.lead(leads[i])
                : new double[experiment.leadInSamples() + window]);
  }
}
