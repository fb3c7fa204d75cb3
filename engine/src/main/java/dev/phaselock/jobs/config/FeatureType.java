package dev.phaselock.jobs.config;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.jobs.output.ResultType;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Setup;
import java.util.List;

/**
 * A feature's registration. Its section of the configuration, its topics, its files and the tag of
 * its saved state follow from it. Name the class on a line of {@code
 * META-INF/services/dev.phaselock.jobs.config.FeatureType}, in any jar.
 */
public interface FeatureType {
  /** The name of its section, such as {@code comb}. */
  String key();

  /**
   * The sections that it builds on. They are parsed first and their stages run first, and its saved
   * state fits only while their settings stay the same.
   */
  default List<String> inputs() {
    return List.of();
  }

  /**
   * Reads the section, and throws its {@code error} if anything is wrong.
   *
   * @param earlier the top-level keys, and the features before this one, which include its inputs
   */
  Feature parse(Setting section, Setup earlier);

  /** The records that its stages emit, besides events. Return the same objects every time. */
  List<ResultType<?>> results();
}
