package dev.phaselock.cli.report;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.internal.AtomicFile;
import dev.phaselock.cli.plots.Row;
import dev.phaselock.jobs.output.CsvWriter;
import dev.phaselock.jobs.output.ResultFolder;
import dev.phaselock.jobs.output.ResultType;
import dev.phaselock.jobs.output.ResultTypes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Writes the tables at the top of a folder of results. They are made from the files of all its
 * recordings and groups that are not outdated, so they are the same however those came about.
 */
public final class SummaryFiles {
  private static final Set<String> TEXTS =
      Set.of(
          "subject",
          "recording",
          "group",
          "label",
          "band",
          "subject_a",
          "subject_b",
          "channel_a",
          "channel_b",
          "level",
          "recording_a",
          "recording_b");
  private static final Set<String> INTEGERS = Set.of("windows", "pairs");

  private SummaryFiles() {}

  /** Returns the names of the files. One that no longer has rows is removed. */
  public static List<String> write(ResultFolder folder) {
    return write(folder, folder.current());
  }

  /** Removes them, so that a run which is cut short leaves none that speak of replaced results. */
  public static void remove(ResultFolder folder) {
    write(folder, List.of());
  }

  private static List<String> write(ResultFolder folder, List<Path> owners) {
    List<String> written = new ArrayList<>();
    try {
      for (ResultType<?> type : ResultTypes.files()) {
        Pooling pooling = Pooling.BY_RESULT.get(type.label());
        if (pooling == null && !type.label().startsWith("summary-")) {
          continue;
        }
        OwnerTables tables = OwnerTables.in(owners, type);
        String name = (pooling == null ? "" : "summary-") + type.label() + ".csv";
        if (tables.files().isEmpty()) {
          Files.deleteIfExists(folder.path().resolve(name));
        } else {
          AtomicFile.write(
              folder.path().resolve(name),
              pooling == null ? file -> join(tables, file) : file -> pool(tables, pooling, file));
          written.add(name);
        }
      }
    } catch (IOException | UncheckedIOException e) {
      throw new InputException(
          "%s: the summary tables cannot be written (%s); check the space there, or redo a damaged recording with --overwrite"
              .formatted(folder.root(), e.getMessage()),
          e);
    }
    return written;
  }

  /** Subjects may differ in their measures, so the table has the columns of all. */
  private static void join(OwnerTables tables, Path file) throws IOException {
    List<List<String>> headers = new ArrayList<>();
    tables.readAll(
        row -> {
          if (!headers.contains(row.columns())) {
            headers.add(row.columns());
          }
        });
    List<String> columns =
        List.copyOf(
            headers.stream()
                .flatMap(List::stream)
                .collect(Collectors.toCollection(LinkedHashSet::new)));
    try (CsvWriter out = new CsvWriter(Files.newOutputStream(file), columns)) {
      tables.readAll(row -> copy(row, columns, out));
    }
  }

  private static void copy(Row row, List<String> columns, CsvWriter out) {
    for (String name : columns) {
      int column = row.columns().indexOf(name);
      if (column < 0 || TEXTS.contains(name)) {
        out.text(column < 0 ? "" : row.text(column));
      } else if (INTEGERS.contains(name)) {
        out.integer((long) row.number(column));
      } else if (name.equals("pseudo")) {
        out.flag(row.number(column) == 1);
      } else {
        out.value((float) row.number(column));
      }
    }
    out.endRow();
  }

  /** Only one subject's sums are in memory at a time. */
  private static void pool(OwnerTables tables, Pooling pooling, Path file) throws IOException {
    Map<Path, List<Path>> bySubject =
        tables.files().stream()
            .collect(
                Collectors.groupingBy(
                    each -> each.resolve("../..").normalize(), TreeMap::new, Collectors.toList()));
    try (CsvWriter out =
        new CsvWriter(Files.newOutputStream(file), PooledTrials.columns(pooling))) {
      for (List<Path> files : bySubject.values()) {
        PooledTrials trials = new PooledTrials(pooling);
        new OwnerTables(tables.type(), files).readAll(trials::add);
        trials.write(out);
      }
    }
  }
}
