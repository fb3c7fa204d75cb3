package dev.phaselock.dsp.ssvep;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Makes trials: a response 130 ms late, under offsets, drift, mains and noise that leads share. */
record TrialMaker(Experiment experiment, int leads, double noiseUv, Random random) {
  static final double LATENCY_S = 0.13;

  static TrialMaker of(List<Target> targets, double rateHz, int leads, double noiseUv) {
    return new TrialMaker(
        new Experiment(
            targets, Duration.ofMillis(130), Duration.ofSeconds(1), Tuning.DEFAULT, rateHz),
        leads,
        noiseUv,
        new Random(1));
  }

  /** So many phases at each frequency. */
  static List<Target> targets(int phases, double... frequenciesHz) {
    List<Target> targets = new ArrayList<>();
    for (double hz : frequenciesHz) {
      for (int p = 0; p < phases; p++) {
        targets.add(new Target(hz + "/" + p, List.of(new Flicker(hz, 2 * Math.PI * p / phases))));
      }
    }
    return targets;
  }

  float[][] samples(int target) {
    int length = experiment.leadInSamples() + experiment.windowSamples();
    float[][] samples = new float[leads][length];
    double mainsRad = random.nextDouble() * 2 * Math.PI;
    for (int n = 0; n < length; n++) {
      double timeS =
          (n - experiment.leadInSamples() + experiment.startSamples()) / experiment.rateHz();
      double response = 0;
      for (Flicker flicker : experiment.targets().get(target).flickers()) {
        double rad = 2 * Math.PI * flicker.frequencyHz() * (timeS - LATENCY_S) + flicker.phaseRad();
        response += timeS < LATENCY_S ? 0 : 4 * Math.cos(rad) + Math.cos(2 * rad);
      }
      double shared = random.nextGaussian() + 4 * Math.cos(2 * Math.PI * 50 * timeS + mainsRad);
      for (int c = 0; c < leads; c++) {
        double noise = shared + random.nextGaussian() + 20 * timeS + 1000 * (c + 1);
        samples[c][n] = (float) (response / (1 + c % 4) + noiseUv * noise);
      }
    }
    return samples;
  }

  List<Trial> trials(IntUnaryOperator countOfTarget) {
    return IntStream.range(0, experiment.targets().size())
        .flatMap(k -> IntStream.range(0, countOfTarget.applyAsInt(k)).map(i -> k))
        .mapToObj(k -> new Trial(new Epoch(samples(k)), k))
        .toList();
  }

  Decoder calibrated(String name, List<Trial> trials) {
    Method method = Methods.named(name).orElseThrow();
    return Decoder.calibrated(
        method, experiment, leads, Decoder.calibrate(method, experiment, trials));
  }

  static double accuracy(Decoder decoder, List<Trial> trials) {
    return trials.stream()
        .mapToDouble(
            trial -> decoder.decide(trial.epoch()).orElseThrow().target() == trial.target() ? 1 : 0)
        .average()
        .orElseThrow();
  }
}
