package dev.phaselock.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.simulator.BdfWriter;
import dev.phaselock.bridge.simulator.Cues;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.bridge.simulator.Timebase;
import dev.phaselock.cli.Cli;
import dev.phaselock.cli.Rows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ParquetTest {
  @TempDir static Path folder;

  /** The comb's rows fill two row groups, and the lead C3-C3 has empty values. */
  @BeforeAll
  static void record() throws IOException {
    Files.createDirectory(folder.resolve("files"));
    for (String subject : List.of("a", "b")) {
      Simulation simulation =
          new Simulation(
                  subject,
                  subject,
                  Simulation.montage(2),
                  new Timebase(1000, 1_767_605_400_000_000L, 0),
                  50_000,
                  Simulation.resting(subject.hashCode(), 2))
              .plus(new Cues(3000, 2000, List.of("links", "Ruhe ü")));
      try (BlockSource source = simulation.open(1000)) {
        BdfWriter.write(source, folder.resolve("files/" + subject + ".bdf"));
      }
    }
    Files.writeString(
        folder.resolve("lab.yaml"),
        """
        channels: [C3, C4, C3-C3]
        phase: {frequencies: [10]}
        comb: {frequencies: [10]}
        analytic: {bands: [{name: alpha, center: 10, pass: 2, stop: 3}], ensemble: 1}
        plv: {window: markers, measures: all}
        itpc: {frequencies: [10]}
        groups: [{name: dyad, subjects: [a, b]}]
        decode: {method: fbcca, targets: [{id: links, frequency: 10}, {id: rechts, frequency: 12}]}
        """);
    run("parquet", "parquet");
  }

  private static Path run(String name, String format) {
    Path results = folder.resolve(name);
    Cli.run(
            "run",
            "-c",
            folder.resolve("lab.yaml"),
            "-o",
            results,
            "--format",
            format,
            folder.resolve("files"))
        .succeeded();
    return results;
  }

  @Test
  void aSecondRunGivesTheSameBytes() throws IOException {
    assertThat(Rows.digests(run("again", "parquet")))
        .containsKeys("a/a/comb.parquet", "a/a/itpc.parquet", "groups/dyad/inter-plv.parquet")
        .isEqualTo(Rows.digests(folder.resolve("parquet")));
  }

  @Test
  @Tag("slow")
  void duckDbReadsTheRowsOfTheCsvFiles() throws IOException, SQLException {
    Path csv = run("csv", "csv");
    List<String> names =
        Rows.digests(csv).keySet().stream().filter(name -> name.endsWith(".csv")).toList();
    assertThat(names).hasSizeGreaterThanOrEqualTo(16);
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement sql = duck.createStatement()) {
      for (String name : names) {
        Path parquet = folder.resolve("parquet").resolve(name.replace(".csv", ".parquet"));
        assertThat(lines(sql, parquet).equals(lines(csv.resolve(name)))).as(name).isTrue();
      }
    }
  }

  private static List<List<Object>> lines(Statement sql, Path parquet) throws SQLException {
    List<List<Object>> lines = new ArrayList<>();
    try (ResultSet rows = sql.executeQuery("select * from read_parquet('" + parquet + "')")) {
      List<Object> header = new ArrayList<>();
      for (int c = 1; c <= rows.getMetaData().getColumnCount(); c++) {
        header.add(rows.getMetaData().getColumnName(c));
      }
      lines.add(header);
      while (rows.next()) {
        List<Object> line = new ArrayList<>();
        for (int c = 1; c <= header.size(); c++) {
          line.add(rows.getObject(c) == null ? "" : cell(rows.getObject(c).toString()));
        }
        lines.add(line);
      }
    }
    return lines;
  }

  private static List<List<Object>> lines(Path csv) throws IOException {
    return Files.readAllLines(csv).stream()
        .map(
            line ->
                List.of(line.split(",(?=([^\"]*\"[^\"]*\")*[^\"]*$)", -1)).stream()
                    .map(text -> cell(text.replace("\"", "")))
                    .toList())
        .toList();
  }

  /** One float may be spelled in two ways. */
  private static Object cell(String text) {
    return text.matches("-?\\d+\\.\\d+(E-?\\d+)?") ? Float.valueOf(text) : text;
  }
}
