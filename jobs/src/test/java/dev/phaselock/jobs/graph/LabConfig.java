package dev.phaselock.jobs.graph;

import dev.phaselock.bridge.text.Yaml;
import dev.phaselock.jobs.config.Config;

/** Configurations for tests. */
final class LabConfig {
  private LabConfig() {}

  static Config of(String yaml) {
    return Config.of(new Yaml("lab.yaml", yaml));
  }
}
