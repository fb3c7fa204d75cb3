package dev.phaselock.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.stream.IntStream;

/** Reads the data back out of a report. */
public final class ReportData {
  private ReportData() {}

  public static JsonNode of(Path folder) throws IOException {
    String html = Files.readString(folder.resolve("report.html"));
    int from = html.indexOf('>', html.indexOf("<script id=\"data\"")) + 1;
    return new ObjectMapper().readTree(html.substring(from, html.indexOf("</script>", from)));
  }

  public static double[] unpack(JsonNode packed, int count) {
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

  public static double[] trace(JsonNode traces, String measure, int channel) {
    return unpack(traces.get("values").get(measure).get(channel), traces.get("t").size());
  }
}
