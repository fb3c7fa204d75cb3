package dev.phaselock.cli.ssvep;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.internal.AtomicFile;
import dev.phaselock.bridge.internal.BuildVersion;
import dev.phaselock.cli.console.OutputFolder;
import dev.phaselock.cli.console.Overwrite;
import dev.phaselock.jobs.output.Format;
import dev.phaselock.jobs.output.Manifest;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import picocli.CommandLine.Mixin;

/** The folder that {@code calibrate} or {@code evaluate} writes to, as a picocli mixin. */
final class StudyFolder {
  /** Writes a file's bytes. */
  @FunctionalInterface
  interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  @Mixin private OutputFolder folder;
  @Mixin private Overwrite overwrite;

  Path path() {
    return folder.path();
  }

  /** Refuses, before any work is done, to replace these files unasked. */
  void requireFree(List<String> names) {
    if (Files.exists(path()) && !Files.isDirectory(path())) {
      throw new SettingsException(path() + " is a file; give -o a folder");
    }
    names.forEach(name -> overwrite.requireFree(path().resolve(name)));
  }

  /** Writes the folder's manifest, unless that speaks for the results of a run. */
  void stateConfiguration(String text, Consumer<String> say) throws IOException {
    Optional<Manifest> earlier = Manifest.read(path());
    try (Stream<Path> entries = Files.list(path())) {
      if (earlier.isEmpty() || entries.noneMatch(Files::isDirectory)) {
        new Manifest(Format.VERSION, BuildVersion.number(), text, "").write(path());
      } else if (!earlier.get().configuration().equals(text)) {
        say.accept(
            "warning: %s also holds a run with another configuration, which phaselock.json and the report state"
                .formatted(path()));
      }
    }
  }

  /** The file appears whole or not at all. */
  void write(String name, Content content) {
    try {
      Files.createDirectories(path());
      AtomicFile.write(
          path().resolve(name),
          partial -> {
            try (OutputStream out = Files.newOutputStream(partial)) {
              content.writeTo(out);
            }
          });
    } catch (IOException | UncheckedIOException e) {
      throw new InputException(
          path().resolve(name) + " cannot be written (" + e + "); choose another folder with -o",
          e);
    }
  }
}
