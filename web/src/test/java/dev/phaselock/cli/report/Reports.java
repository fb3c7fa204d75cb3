package dev.phaselock.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.text.Yaml;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.intake.Recording;
import dev.phaselock.jobs.output.Format;
import dev.phaselock.jobs.output.Manifest;
import dev.phaselock.jobs.output.Result;
import dev.phaselock.jobs.output.ResultFolder;
import dev.phaselock.jobs.output.ResultWriter;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.RecordCodec;
import dev.phaselock.testing.ReportData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Makes folders of results without Flink. */
final class Reports {
  private Reports() {}

  static Path results(Path folder, Format format, String yaml, List<BlockSource> recordings)
      throws IOException {
    Files.createDirectories(folder);
    new Manifest(Format.VERSION, "1.2.3", yaml, "").write(folder);
    Setup setup = Config.of(new Yaml("lab.yaml", yaml)).parse();
    ResultWriter writer = new ResultWriter(new ResultFolder(folder.toString(), format));
    RecordCodec codec = new RecordCodec();
    for (BlockSource recording : recordings) {
      try (recording) {
        Recording.replay(setup, recording, each -> writer.add(Result.of(each, codec.encode(each))));
      }
      writer.owners().forEach(writer::finish);
    }
    return folder;
  }

  /** Writes the folder's report, which must meet no problem, and returns its data. */
  static JsonNode report(Path folder) throws IOException {
    assertThat(new Report(folder, Report.DEFAULT_DETAIL).write()).isEmpty();
    return ReportData.of(folder);
  }
}
