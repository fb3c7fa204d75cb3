package dev.phaselock.cli.report;

import dev.phaselock.cli.plots.Row;
import dev.phaselock.jobs.output.Format;
import dev.phaselock.jobs.output.ResultType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The files that hold one kind of result for some recordings or groups, in any format. */
record OwnerTables(ResultType<?> type, List<Path> files) {
  static OwnerTables in(List<Path> folders, ResultType<?> type) {
    List<Path> files = new ArrayList<>();
    for (Path folder : folders) {
      for (Format format : Format.values()) {
        if (Files.isRegularFile(folder.resolve(format.fileName(type)))) {
          files.add(folder.resolve(format.fileName(type)));
          break;
        }
      }
    }
    return new OwnerTables(type, files);
  }

  /** Reads one file after another. A failure names the file. */
  void readAll(Consumer<Row> reader) throws IOException {
    for (Path file : files) {
      try (ResultFile open = open(file)) {
        open.readAll(reader);
      } catch (IOException | IllegalArgumentException e) {
        throw new IOException(file + " cannot be read: " + e.getMessage(), e);
      }
    }
  }

  private ResultFile open(Path file) throws IOException {
    if (file.endsWith(Format.CSV.fileName(type))) {
      return new CsvFile(file);
    }
    return file.endsWith(Format.AVRO.fileName(type))
        ? new AvroFile(file, type.topic())
        : new ParquetFile(file);
  }
}
