package dev.phaselock.dsp.ssvep;

import java.util.Arrays;
import java.util.List;

/**
 * Jia 2011, eq. 4: the sum over harmonics of each Fourier coefficient's projection on the target's
 * reference phase. Coefficients are taken relative to the target's own flicker.
 */
final class Projection extends Method {
  private static final String FILTERS = "filters-";
  private static final String REFERENCES = "reference-deg-";
  private static final int LEARNED_FILTERS = 2;

  Projection() {
    super("projection");
  }

  @Override
  void learn(Experiment experiment, Examples raw, Parameters into) {
    Passband passband = new Passband(experiment);
    boolean bipolar = experiment.tuning().spatial() == Tuning.Spatial.BIPOLAR;
    Examples windows =
        (bipolar ? Frontend.unmixed(experiment, raw, into) : Frontend.learn(experiment, raw, into))
            .map(signal -> Signals.tail(signal, passband.length()));
    double[][][] means = windows.means();
    Examples noise = windows.noise(means);
    double chance =
        Signals.sum(Signals.of(means.length, k -> 1.0 / windows.count(k))) / means.length;
    Harmonic[] harmonics = new Harmonic[harmonics(experiment, passband)];
    Arrays.setAll(harmonics, h -> new Harmonic(kernels(experiment, passband, h + 1), means, noise));
    double[][] lead = bipolar ? bestBipolarLead(harmonics) : new double[0][];
    for (int h = 0; h < harmonics.length; h++) {
      double[][] filters = bipolar ? lead : spatialFilters(harmonics[h], chance);
      into.put(FILTERS + (h + 1), filters);
      into.put(REFERENCES + (h + 1), referencesDeg(experiment, filters, harmonics[h].phasors));
    }
  }

  @Override
  Scorer scorer(Experiment experiment, int leads, Parameters learned) {
    Frontend frontend = new Frontend(experiment, leads, learned);
    Passband passband = frontend.passband;
    int targets = experiment.targets().size();
    // Every step is linear, so each target's filters, kernels and phases fold into one weight.
    double[][][] weights = new double[targets][frontend.components()][passband.length()];
    for (int order = 1; order <= harmonics(experiment, passband); order++) {
      double[][] filters = learned.get(FILTERS + order, Parameters.ANY, frontend.components());
      double[][] referencesDeg = learned.get(REFERENCES + order, targets, filters.length);
      double[][][] kernels = kernels(experiment, passband, order);
      for (int k = 0; k < targets; k++) {
        double[] degrees = referencesDeg[k];
        double[][] directions = Signals.matrix(degrees.length, i -> direction(degrees[i]));
        double[][] waves = Matrices.times(directions, kernels[k]);
        Signals.add(weights[k], 1, Matrices.times(Matrices.transposed(filters), waves));
      }
    }
    return epoch -> {
      double[][] window = Signals.tail(frontend.apply(epoch), passband.length());
      return Signals.of(targets, k -> Signals.dot(window, weights[k]));
    };
  }

  private static double[] direction(double degrees) {
    return new double[] {Math.cos(Math.toRadians(degrees)), Math.sin(Math.toRadians(degrees))};
  }

  /** Those that every target has, so that all scores are sums of as many terms. */
  private static int harmonics(Experiment experiment, Passband passband) {
    int count = 1;
    while (count < experiment.tuning().harmonics()
        && passband.passes((count + 1) * experiment.highestHz())) {
      count++;
    }
    return count;
  }

  private static double[][][] kernels(Experiment experiment, Passband passband, int order) {
    return Signals.each(
        experiment.targets().size(),
        k ->
            FourierCoefficients.kernel(
                experiment.targets().get(k).first().harmonic(order), passband.timesS()));
  }

  /** Equal spacing (section III-B) gives the targets of one frequency their mean lag. */
  private static double[][] referencesDeg(
      Experiment experiment, double[][] filters, double[][][] means) {
    double[][] referencesDeg = new double[means.length][filters.length];
    for (List<Integer> group : experiment.targetsByFrequency()) {
      double[][] pooled = Signals.mean(Signals.each(group.size(), i -> means[group.get(i)]));
      for (int k : group) {
        double[][] mean =
            Matrices.times(filters, experiment.tuning().equalSpacing() ? pooled : means[k]);
        referencesDeg[k] =
            Signals.of(mean.length, i -> Math.toDegrees(Math.atan2(mean[i][1], mean[i][0])));
      }
    }
    return referencesDeg;
  }

  /**
   * The filters with the best ratio of locked response to noise. Each is weighted by the root of
   * what that ratio has above {@code chance}, which is what averaging leaves of noise alone.
   */
  private static double[][] spatialFilters(Harmonic harmonic, double chance) {
    double[][] noise = Signals.scaled(harmonic.locked, 1e-4);
    Signals.add(noise, 1, harmonic.noise);
    Matrices.Eigen best = Matrices.eigen(harmonic.locked, Matrices.ridged(noise, 1e-4));
    double[][] filters = best.leading(LEARNED_FILTERS);
    double[] excess =
        Signals.of(filters.length, i -> Math.max(best.values[i] - chance, 0.01 * chance));
    return Signals.matrix(filters.length, i -> Signals.scaled(filters[i], Math.sqrt(excess[i])));
  }

  /** The pair of leads whose difference has the best such ratio, over all harmonics. */
  private static double[][] bestBipolarLead(Harmonic[] harmonics) {
    int leads = harmonics[0].noise.length;
    double[][] locked = new double[leads][leads];
    double[][] noise = new double[leads][leads];
    for (Harmonic harmonic : harmonics) {
      Signals.add(locked, 1, harmonic.locked);
      Signals.add(noise, 1, harmonic.noise);
    }
    double[] best = Matrices.identity(leads)[0];
    double bestRatio = -1;
    for (int a = 0; a < leads; a++) {
      for (int b = a + 1; b < leads; b++) {
        double ratio =
            differencePower(locked, a, b) / (differencePower(noise, a, b) + Signals.TINY);
        if (ratio > bestRatio) {
          bestRatio = ratio;
          best = new double[leads];
          best[a] = 1;
          best[b] = -1;
        }
      }
    }
    return new double[][] {best};
  }

  private static double differencePower(double[][] covariance, int a, int b) {
    return covariance[a][a] + covariance[b][b] - 2 * covariance[a][b];
  }

  /** Each target's mean phasor on each lead, and the leads' covariances at this harmonic. */
  private static final class Harmonic {
    private final double[][][] phasors;
    private final double[][] locked;
    private final double[][] noise;

    Harmonic(double[][][] kernels, double[][][] means, Examples residuals) {
      phasors = Signals.each(means.length, k -> Matrices.timesTransposed(means[k], kernels[k]));
      locked = Signals.mean(Signals.each(means.length, k -> Matrices.gram(phasors[k])));
      // Every trial shows the noise at all targets' frequencies, and not only at its own.
      double[][] everyKernel = Signals.stack(kernels);
      noise =
          Signals.scaled(
              residuals.map(signal -> Matrices.timesTransposed(signal, everyKernel)).covariance(),
              2);
    }
  }
}
