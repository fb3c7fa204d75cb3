package dev.phaselock.cli.ssvep;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.file.RecordingFiles;
import dev.phaselock.cli.console.RequiredConfig;
import dev.phaselock.cli.files.ReadFlags;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.ssvep.DecodeFeature;
import dev.phaselock.jobs.stage.Setup;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The configuration, the recordings and the folder of {@code calibrate} and {@code evaluate}. */
final class StudyFlags {

  @Parameters(arity = "1..*", paramLabel = "INPUT", description = "Files, folders or a BIDS root.")
  private List<Path> inputs;

  @Mixin private RequiredConfig config;

  @Mixin private StudyFolder folder;

  @Mixin private ReadFlags read;

  private @Nullable Config loaded;

  static DecodeFeature decode(Setup setup, Path config) {
    return setup
        .feature(DecodeFeature.class)
        .orElseThrow(
            () ->
                new SettingsException(
                    config + ": there is no decode section; add one that lists the targets"));
  }

  /** Refuses a subject whose own settings change the decoding or its leads. */
  static void requireCommon(Setup common, String subject, String outcome) {
    if (!decodeSettings(common.forSubject(subject)).equals(decodeSettings(common))) {
      throw new InputException(
          "subject %s has settings of its own under subjects, and %s; use a configuration that has them at the top"
              .formatted(subject, outcome));
    }
  }

  /** Read once, so that the results state what made them even if the file is edited meanwhile. */
  Config config() {
    if (loaded == null) {
      loaded = Config.read(config.file());
    }
    return loaded;
  }

  Setup setup() {
    return config().parse();
  }

  DecodeFeature decode(Setup setup) {
    return decode(setup, config.file());
  }

  RecordingFiles.Found recordings() {
    return RecordingFiles.find(inputs, read.options(config().yaml()));
  }

  StudyFolder folder() {
    return folder;
  }

  private static Optional<String> decodeSettings(Setup setup) {
    return setup
        .feature(DecodeFeature.class)
        .map(setup::section)
        .map(section -> String.valueOf(section.digest(section.settings())));
  }
}
