package dev.phaselock.jobs.config;

import dev.phaselock.bridge.text.Yaml;

/** Configurations for tests. */
public final class Configs {
  private Configs() {}

  public static Config lab(String yaml) {
    return Config.of(new Yaml("lab.yaml", yaml));
  }
}
