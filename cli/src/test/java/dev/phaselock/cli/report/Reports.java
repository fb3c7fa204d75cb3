package dev.phaselock.cli.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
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
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;

/** Makes folders of results without Flink, and reads the data back out of their reports. */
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

  static JsonNode data(Path folder) throws IOException {
    String html = Files.readString(folder.resolve("report.html"));
    int from = html.indexOf('>', html.indexOf("<script id=\"data\"")) + 1;
    return new ObjectMapper().readTree(html.substring(from, html.indexOf("</script>", from)));
  }

  static double[] unpack(JsonNode packed, int count) {
    ByteBuffer codes =
        ByteBuffer.wrap(Base64.getDecoder().decode(packed.get(2).asText()))
            .order(ByteOrder.LITTLE_ENDIAN);
    return IntStream.range(0, count)
        .map(i -> codes.hasRemaining() ? codes.getChar(2 * i) : 0)
        .mapToDouble(
            code ->
                code == 0xFFFF || packed.get(0).isNull()
                    ? Double.NaN
                    : packed.get(0).asDouble() + packed.get(1).asDouble() * code)
        .toArray();
  }

  static double[] trace(JsonNode traces, String measure, int channel) {
    return unpack(traces.get("values").get(measure).get(channel), traces.get("t").size());
  }
}
