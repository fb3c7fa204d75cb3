package dev.phaselock.cli.files;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.bridge.file.RecordingFiles;
import dev.phaselock.bridge.file.RecordingInfo;
import dev.phaselock.bridge.file.RecordingInfo.Gap;
import dev.phaselock.bridge.file.RecordingInfo.Skipped;
import dev.phaselock.bridge.text.ForeignText;
import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Shows what a recording holds, as every other command will read it. */
@Command(
    name = "inspect",
    description = "Shows a recording's rate, channels, markers and gaps, and what is left out.",
    footer = {"", "Example: phaselock inspect S001R03.edf --json"})
public final class InspectCommand implements Callable<Integer> {
  private static final int JSON_VERSION = 1;
  private static final int LISTED = 12;

  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "The recording, or several to see what --align does.")
  private List<Path> paths;

  @Option(names = "--json", description = "Print JSON, with every marker and gap.")
  private boolean json;

  @Mixin private ReadFlags read;

  @Override
  public Integer call() throws IOException {
    List<RecordingFile> files = files(read.options());
    List<RecordingInfo> infos = files.stream().map(RecordingFile::info).toList();
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      printJson(files, infos, out);
    }
    for (int i = 0; i < files.size(); i++) {
      if (!json) {
        out.print(i == 0 ? "" : System.lineSeparator());
        printSummary(files.get(i), infos.get(i), out);
      }
      out.flush();
      printWarnings(files.get(i), infos.get(i), spec.commandLine().getErr());
    }
    return 0;
  }

  private List<RecordingFile> files(ReadOptions options) {
    if (paths.size() == 1) {
      return RecordingFiles.allIn(paths.get(0), options);
    }
    RecordingFiles.Found found = RecordingFiles.find(paths, options);
    if (!found.problems().isEmpty()) {
      throw new InputException(found.problems().get(0));
    }
    return found.files();
  }

  static void printWarnings(RecordingFile file, RecordingInfo info, PrintWriter err) {
    info.warnings().forEach(text -> err.println("warning: " + file.path() + ": " + text));
  }

  private static void printSummary(RecordingFile file, RecordingInfo info, PrintWriter out) {
    print(out, "Format", info.format());
    print(out, "Subject", file.subject());
    print(out, "Recording", file.recording());
    print(out, "Start", Objects.toString(info.start(), "not stated"));
    print(out, "Rate", Numbers.precise(info.rateHz()) + " Hz");
    print(
        out,
        "Samples",
        info.samples() + " (" + Numbers.plain(info.samples() / info.rateHz()) + " s)");
    print(out, "Channels", info.channels().size() + ": " + String.join(", ", info.channels()));
    Map<String, Integer> counts = new LinkedHashMap<>();
    info.markers().forEach(marker -> counts.merge(marker.text(), 1, Integer::sum));
    Stream<String> texts =
        counts.entrySet().stream().map(each -> "'" + each.getKey() + "' x " + each.getValue());
    print(out, "Markers", listed(info.markers().size(), texts));
    Stream<String> gaps =
        info.gaps().stream().map(gap -> gap.length() + " samples from " + gap.sample());
    print(out, "Gaps", listed(info.gaps().size(), gaps));
    if (!info.badChannels().isEmpty()) {
      print(out, "Bad", String.join(", ", info.badChannels()));
    }
    if (!info.epochs().isEmpty()) {
      print(out, "Epochs", Integer.toString(info.epochs().size()));
    }
    info.notices().stream()
        .filter(notice -> notice.kind().equals("aligned"))
        .forEach(notice -> print(out, "Aligned", notice.detail()));
    info.skipped().forEach(each -> print(out, "Skipped", each.name() + ": " + each.reason()));
  }

  private static String listed(int count, Stream<String> items) {
    List<String> first = items.limit(LISTED + 1).toList();
    String shown = String.join(", ", first.subList(0, Math.min(LISTED, first.size())));
    return count == 0 ? "none" : count + ": " + shown + (first.size() > LISTED ? ", ..." : "");
  }

  private static void print(PrintWriter out, String label, String text) {
    out.println(label + " ".repeat(11 - label.length()) + ForeignText.withoutControls(text));
  }

  /**
   * One recording is an object, and several are a list. Escapes keep the text whole in any locale.
   */
  private static void printJson(
      List<RecordingFile> files, List<RecordingInfo> infos, PrintWriter out) throws IOException {
    JsonFactory factory =
        JsonFactory.builder()
            .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .build();
    try (JsonGenerator json = factory.createGenerator(out).useDefaultPrettyPrinter()) {
      if (files.size() > 1) {
        json.writeStartArray();
      }
      for (int i = 0; i < files.size(); i++) {
        write(json, files.get(i), infos.get(i));
      }
      if (files.size() > 1) {
        json.writeEndArray();
      }
    }
    out.println();
  }

  private static void write(JsonGenerator json, RecordingFile file, RecordingInfo info)
      throws IOException {
    json.writeStartObject();
    json.writeNumberField("version", JSON_VERSION);
    json.writeStringField("format", info.format());
    json.writeStringField("subject", file.subject());
    json.writeStringField("recording", file.recording());
    json.writeStringField("start", Objects.toString(info.start(), null));
    json.writeNumberField("rate", info.rateHz());
    json.writeNumberField("samples", info.samples());
    writeTexts(json, "channels", info.channels());
    writeMarkers(json, "markers", info.markers());
    writeGaps(json, info);
    writeTexts(json, "skipped", info.skipped().stream().map(Skipped::name).toList());
    writeTexts(json, "skipped_reasons", info.skipped().stream().map(Skipped::reason).toList());
    writeTexts(json, "warnings", info.warnings());
    writeTexts(json, "bad", info.badChannels());
    writeMarkers(json, "epochs", info.epochs());
    writeEvents(json, info.notices());
    json.writeEndObject();
  }

  private static void writeEvents(JsonGenerator json, List<Notice> notices) throws IOException {
    json.writeArrayFieldStart("events");
    for (Notice notice : notices) {
      if (!notice.kind().startsWith("epoch")) {
        startSpan(json, notice.sample(), notice.length());
        json.writeStringField("kind", notice.kind());
        json.writeStringField("channel", notice.channel());
        json.writeStringField("detail", notice.detail());
        json.writeEndObject();
      }
    }
    json.writeEndArray();
  }

  private static void writeMarkers(JsonGenerator json, String key, List<Marker> markers)
      throws IOException {
    json.writeArrayFieldStart(key);
    for (Marker marker : markers) {
      startSpan(json, marker.sample(), marker.length());
      json.writeStringField("text", marker.text());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static void writeGaps(JsonGenerator json, RecordingInfo info) throws IOException {
    json.writeArrayFieldStart("gaps");
    for (Gap gap : info.gaps()) {
      startSpan(json, gap.sample(), gap.length());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static void startSpan(JsonGenerator json, long sample, long length) throws IOException {
    json.writeStartObject();
    json.writeNumberField("sample", sample);
    json.writeNumberField("length", length);
  }

  private static void writeTexts(JsonGenerator json, String key, List<String> texts)
      throws IOException {
    json.writeFieldName(key);
    json.writeArray(texts.toArray(String[]::new), 0, texts.size());
  }
}
