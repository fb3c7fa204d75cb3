package dev.phaselock.cli.demo;

import dev.phaselock.bridge.simulator.Component;
import dev.phaselock.bridge.simulator.Rhythm;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.bridge.simulator.Timebase;
import dev.phaselock.bridge.text.Yaml;
import dev.phaselock.cli.simulate.SimulatedLab;
import dev.phaselock.jobs.config.Config;
import java.time.Instant;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Simulated subjects under one configuration that uses every feature. The first two are a group.
 */
record DemoLab(Config config, SimulatedLab simulator, List<Simulation> recordings) {
  static final int RATE_HZ = 250;

  /** The simulator's own alpha is so steady that any two such rhythms would lock by chance. */
  private static final double ALPHA_WANDER_HZ = 1.4;

  private static final String FEATURES =
      """
      channels: [C3, C4, Cz, Fz, O1, Oz]
      phase: {frequencies: [20, 24.9], window: 2s, hop: 250ms}
      comb: {frequencies: [24.9]}
      analytic:
        bands: [{name: alpha, center: 10, pass: 2, stop: 4}]
        ensemble: 20
      plv: {pairs: all, window: 6s, hop: 1s}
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
        - {name: pair, subjects: [sim01, sim02], channels: [C3, Cz], band: alpha, window: 6s, hop: 1s}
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
            .map(made -> copy(made, made.timebase(), DemoLab::wandering))
            .toList());
  }

  /** The same recordings, as if they began at this moment. */
  List<Simulation> startingAt(Instant start) {
    Timebase timebase = new Timebase(RATE_HZ, start.toEpochMilli() * 1000, 0);
    return recordings.stream().map(each -> copy(each, timebase, part -> part)).toList();
  }

  private static Simulation copy(
      Simulation made, Timebase timebase, UnaryOperator<Component> change) {
    return new Simulation(
        made.subject(),
        made.recording(),
        made.channels(),
        timebase,
        made.samples(),
        made.components().stream().map(change).toList());
  }

  private static Component wandering(Component part) {
    return part instanceof Rhythm alpha
        ? new Rhythm(
            alpha.seed(),
            alpha.centerHz(),
            ALPHA_WANDER_HZ,
            alpha.plv(),
            alpha.swingHz(),
            alpha.pickups())
        : part;
  }
}
