package dev.phaselock.cli.demo;

import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.bridge.text.Yaml;
import dev.phaselock.cli.simulate.SimulatedLab;
import dev.phaselock.jobs.config.Config;
import java.util.List;

/**
 * Simulated subjects under one configuration that uses every feature. The first two are a group.
 */
record DemoLab(Config config, SimulatedLab simulator, List<Simulation> recordings) {
  static final int RATE_HZ = 250;

  private static final String FEATURES =
      """
      channels: [C3, C4, Cz, Fz, O1, Oz]
      phase: {frequencies: [20, 24.9], window: 2s, hop: 250ms}
      comb: {frequencies: [24.9]}
      analytic:
        bands: [{name: alpha, center: 10, pass: 2, stop: 4}]
        ensemble: 20
      plv: {pairs: all, window: 4s, hop: 1s}
      decode:
        latency: 140ms
        window: 1s
        targets:
          - {id: left, frequency: 14, phase: 0}
          - {id: right, frequency: 15, phase: 0}
          - {id: up, frequency: 16, phase: 0}
          - {id: down, frequency: 17, phase: 0}
      """;
  private static final String GROUPS =
      """
      groups:
        - {name: pair, subjects: [sim01, sim02], channels: [C3, Cz], band: alpha, window: 4s, hop: 1s}
      """;

  Simulation recording(String subject) {
    return recordings.stream()
        .filter(each -> each.subject().equals(subject))
        .findFirst()
        .orElseThrow();
  }

  static DemoLab of(int subjects, int seconds) {
    Config config =
        Config.of(new Yaml("the demo's configuration", FEATURES + (subjects > 1 ? GROUPS : "")));
    SimulatedLab simulator = new SimulatedLab(config, 0);
    return new DemoLab(
        config,
        simulator,
        simulator.subjects(subjects).stream()
            .map(name -> simulator.record(name, RATE_HZ, seconds))
            .toList());
  }
}
