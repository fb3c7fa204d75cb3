package dev.phaselock.cli.report;

import dev.phaselock.cli.plots.Row;
import dev.phaselock.jobs.output.Format;
import dev.phaselock.jobs.output.ResultType;
import dev.phaselock.jobs.output.ResultTypes;
import dev.phaselock.schemas.Topic;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * A folder within the results, and the tables in it. A file that cannot be read becomes a problem,
 * and the report goes on without it.
 *
 * @param problems shared by all folders of a report, and thread-safe
 */
record ReportFolder(Path root, Path path, List<String> names, Set<String> problems) {
  /** Reads from a file that is open. */
  interface Reading {
    void from(ResultFile file) throws IOException;
  }

  private interface FileUse {
    void of(Path file) throws IOException;
  }

  static ReportFolder of(Path root, Path path, Set<String> problems) {
    String[] names = Objects.requireNonNullElse(path.toFile().list(), new String[0]);
    Arrays.sort(names);
    return new ReportFolder(root, path, List.of(names), problems);
  }

  /** What lies in this folder and is not hidden. A file counts as an empty folder. */
  List<ReportFolder> children() {
    return names.parallelStream()
        .filter(name -> !name.startsWith("."))
        .map(name -> of(root, path.resolve(name), problems))
        .toList();
  }

  String name() {
    return String.valueOf(path.getFileName());
  }

  boolean has(Topic topic) {
    return Arrays.stream(Format.values()).anyMatch(each -> names.contains(each.fileName(topic)));
  }

  /** Does nothing if the folder has no such table. */
  void read(Topic topic, Reading reading) {
    read(ResultTypes.of(topic), reading);
  }

  void read(ResultType<?> type, Reading reading) {
    for (Format format : Format.values()) {
      if (names.contains(format.fileName(type))) {
        attempt(
            format.fileName(type),
            file -> {
              try (ResultFile open = open(file, format, type)) {
                reading.from(open);
              }
            });
        return;
      }
    }
  }

  void readAll(Topic topic, Consumer<Row> reader) {
    read(topic, file -> file.readAll(reader));
  }

  /** Reads one of the tables that are always CSV, if it is there. */
  void readCsv(String name, Consumer<Row> reader) {
    readCsvWhile(
        name,
        row -> {
          reader.accept(row);
          return true;
        });
  }

  /** The same, until the reader wants no more. */
  void readCsvWhile(String name, Predicate<Row> reader) {
    if (names.contains(name)) {
      attempt(
          name,
          file -> {
            try (CsvFile rows = new CsvFile(file)) {
              boolean wanted = true;
              while (wanted && rows.next()) {
                wanted = reader.test(rows);
              }
            }
          });
    }
  }

  private static ResultFile open(Path file, Format format, ResultType<?> type) throws IOException {
    return switch (format) {
      case CSV -> new CsvFile(file);
      case AVRO -> new AvroFile(file, type.topic());
      case PARQUET -> new ParquetFile(file);
    };
  }

  private void attempt(String name, FileUse use) {
    Path file = path.resolve(name);
    try {
      use.of(file);
    } catch (IOException | RuntimeException e) {
      // Where the results lie is no part of them, so it is kept out of the report.
      String shown = root.relativize(file).toString().replace(File.separatorChar, '/');
      String reason = Objects.requireNonNullElse(e.getMessage(), "it is cut short");
      problems.add(shown + " cannot be read: " + reason.replace(file.toString(), name));
    }
  }
}
