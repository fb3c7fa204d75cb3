package dev.phaselock.dsp.ssvep;

import java.util.List;

/**
 * Each target's response with the noise of averaging taken out. The means are explained in turn by
 * models that pool ever fewer trials, and each keeps only as much as the evidence supports.
 */
final class Templates {
  /** Mixes whitened leads into components of unit noise, from the most responsive down. */
  final double[][] axes;

  /** The response to any trial's start, which tells no target from another. */
  final double[][] shared;

  /** What each target adds to that. */
  final double[][][] specific;

  Templates(Experiment experiment, Passband passband, Evoked white) {
    List<SpectralLine> lines = SpectralLine.all(experiment, passband);
    double scale = 1 / Math.sqrt(white.noisePower());
    axes = Signals.scaled(responsiveAxes(lines, white), scale);
    Evoked evoked = white.mixed(axes);
    int targets = evoked.means.length;
    double[][][] rest = Signals.each(targets, k -> Signals.scaled(evoked.means[k], 1));
    subtract(rest, FrameResponse.fit(experiment, passband, evoked));

    Wiener wiener = new Wiener(evoked.noise, passband);
    double[] counts = Signals.of(targets, evoked::count);
    double pooled =
        targets * (double) targets / Signals.sum(Signals.of(targets, k -> 1 / counts[k]));
    shared = wiener.denoised(new double[][][] {Signals.mean(rest)}, new double[] {pooled})[0];
    subtract(rest, Signals.each(targets, k -> shared));

    double delayS = SpectralLine.groupDelayS(lines, evoked.means);
    for (SpectralLine line : lines) {
      subtract(rest, line.fit(rest, evoked, delayS));
    }
    subtract(rest, wiener.denoised(rest, counts));
    specific =
        Signals.each(targets, k -> Signals.minus(Signals.minus(evoked.means[k], shared), rest[k]));
  }

  /** The principal axes of the spectral lines, each weighted by the share that is not noise. */
  private static double[][] responsiveAxes(List<SpectralLine> lines, Evoked evoked) {
    int size = evoked.means[0].length;
    double[][] centre = Signals.mean(evoked.means);
    double[][][] contrasts =
        Signals.each(evoked.means.length, k -> Signals.minus(evoked.means[k], centre));
    double noisePower = evoked.noisePower();
    double[][] scatter = new double[size][size];
    for (SpectralLine line : lines) {
      double[][] locked = line.scatter(contrasts, evoked);
      double power = Signals.dot(locked, Matrices.identity(size)) / size;
      double chance = line.whiteNoiseScatter() * noisePower;
      Signals.add(scatter, 1e-3 + Math.max(0, 1 - chance / (power + Signals.TINY)), locked);
    }
    return Matrices.eigen(scatter).vectors;
  }

  private static void subtract(double[][][] rest, double[][][] explained) {
    Signals.add(Signals.stack(rest), -1, Signals.stack(explained));
  }
}
