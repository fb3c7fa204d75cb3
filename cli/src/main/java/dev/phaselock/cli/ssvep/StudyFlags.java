package dev.phaselock.cli.ssvep;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.file.RecordingFiles;
import dev.phaselock.cli.Version;
import dev.phaselock.cli.console.OutputFolder;
import dev.phaselock.cli.console.Overwrite;
import dev.phaselock.cli.console.RequiredConfig;
import dev.phaselock.cli.files.ReadFlags;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.output.Format;
import dev.phaselock.jobs.output.Manifest;
import dev.phaselock.jobs.ssvep.DecodeFeature;
import dev.phaselock.jobs.stage.Setup;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The configuration, the recordings and the folder of {@code calibrate} and {@code evaluate}. */
final class StudyFlags {
  /** Writes a file's bytes. */
  @FunctionalInterface
  interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  @Parameters(arity = "1..*", paramLabel = "INPUT", description = "Files, folders or a BIDS root.")
  private List<Path> inputs;

  @Mixin private RequiredConfig config;

  @Mixin private OutputFolder folder;

  @Mixin private Overwrite overwrite;

  @Mixin private ReadFlags read;

  static DecodeFeature decode(Setup setup, Path config) {
    return setup
        .feature(DecodeFeature.class)
        .orElseThrow(
            () ->
                new SettingsException(
                    config + ": there is no decode section; add one that lists the targets"));
  }

  Config config() {
    return Config.read(config.file());
  }

  Setup setup() {
    return config().parse();
  }

  DecodeFeature decode(Setup setup) {
    return decode(setup, config.file());
  }

  RecordingFiles.Found recordings() {
    return RecordingFiles.find(inputs, read.options());
  }

  Path folder() {
    return folder.path();
  }

  /** Refuses, before any work is done, to replace these files unasked. */
  void requireFree(List<String> names) {
    if (Files.exists(folder.path()) && !Files.isDirectory(folder.path())) {
      throw new SettingsException(folder.path() + " is a file; give -o a folder");
    }
    names.forEach(name -> overwrite.requireFree(folder.path().resolve(name)));
  }

  /** Writes the folder's manifest, unless that speaks for the results of a run. */
  void stateConfiguration(Consumer<String> say) throws IOException {
    String text = config().yaml().text();
    Optional<Manifest> earlier = Manifest.read(folder.path());
    try (Stream<Path> entries = Files.list(folder.path())) {
      if (earlier.isEmpty() || entries.noneMatch(Files::isDirectory)) {
        new Manifest(Format.VERSION, Version.number(), text).write(folder.path());
      } else if (!earlier.get().configuration().equals(text)) {
        say.accept(
            "warning: %s also holds a run with another configuration, which phaselock.json and the report state"
                .formatted(folder.path()));
      }
    }
  }

  /** The file appears whole or not at all. */
  void write(String name, Content content) {
    Path unfinished = folder.path().resolve("." + name + ".part");
    try {
      Files.createDirectories(folder.path());
      try (OutputStream out = Files.newOutputStream(unfinished)) {
        content.writeTo(out);
      }
      Files.move(unfinished, folder.path().resolve(name), StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException | UncheckedIOException e) {
      throw new InputException(
          folder.path().resolve(name)
              + " cannot be written ("
              + e
              + "); choose another folder with -o",
          e);
    }
  }
}
