package dev.phaselock.cli.report;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.internal.AtomicFile;
import dev.phaselock.bridge.internal.BuildVersion;
import dev.phaselock.bridge.text.Setting;
import dev.phaselock.bridge.text.Yaml;
import dev.phaselock.cli.plots.Confusion;
import dev.phaselock.cli.plots.Page;
import dev.phaselock.cli.plots.Texts;
import dev.phaselock.cli.plots.TimeFrequency.Kind;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.jobs.output.Format;
import dev.phaselock.jobs.output.Manifest;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.schemas.Topic;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.stream.IntStream;

/** The report on a folder of results. The same files always give the same bytes. */
final class Report {
  static final String NAME = "report.html";
  static final int DEFAULT_DETAIL = 12;

  /** The version of the data within the page. */
  private static final int FORMAT = 2;

  /** The rows of {@code quality} that are read in all, beyond which each file is sampled. */
  private static final int QUALITY_ROWS = 8_000_000;

  private static final int MAX_TRUNCATIONS = 10;
  private static final Duration USUAL_WINDOW = Duration.ofSeconds(2);

  private final Set<String> problems = new ConcurrentSkipListSet<>();
  private final Confusion confusion = new Confusion();
  private final List<String> truncations = new ArrayList<>();
  private final ReportFolder root;
  private final int detail;
  private final List<ReportFolder> recordings;
  private final List<ReportFolder> groups;

  /** Gives plots to this many recordings and groups, and a row in a table to the rest. */
  Report(Path folder, int detail) {
    this.detail = detail;
    root = ReportFolder.of(folder, folder, problems);
    List<ReportFolder> all =
        root.children().parallelStream().flatMap(each -> each.children().stream()).toList();
    List<ReportFolder> owners = new ArrayList<>();
    for (ReportFolder each : all.stream().filter(this::isGroup).toList()) {
      if (each.has(Topic.INTER_PLV) || !readTruncations(each)) {
        owners.add(each);
      }
    }
    groups = List.copyOf(owners);
    recordings = all.stream().filter(each -> each.has(Topic.EVENTS) && !isGroup(each)).toList();
  }

  boolean hasResults() {
    return !recordings.isEmpty() || !groups.isEmpty() || root.names().contains("evaluation.csv");
  }

  /** Replaces any earlier report, and returns what could not be read. */
  List<String> write() {
    byte[] html =
        Page.of("Phaselock report", "report/report.js", json(), false)
            .html()
            .getBytes(StandardCharsets.UTF_8);
    try {
      AtomicFile.write(root.path().resolve(NAME), partial -> Files.write(partial, html));
    } catch (IOException e) {
      throw new InputException(
          "%s cannot be written (%s); check the space and the permissions there"
              .formatted(root.path().resolve(NAME), e),
          e);
    }
    return List.copyOf(problems);
  }

  private boolean isGroup(ReportFolder folder) {
    return root.path().resolve("groups").equals(folder.path().getParent())
        && (folder.has(Topic.INTER_PLV) || folder.has(Topic.EVENTS));
  }

  /** The samples topic's own events have no recording, so they are filed as a group's are. */
  private boolean readTruncations(ReportFolder folder) {
    int before = truncations.size();
    folder.readAll(
        Topic.EVENTS,
        row -> {
          if (row.text("kind").equals(EventKind.TRUNCATED.label())) {
            truncations.add(Texts.clipped(row.text("subject") + ": " + row.text("detail")));
          }
        });
    return truncations.size() > before;
  }

  private ObjectNode json() {
    Optional<Manifest> manifest = manifest();
    String configuration = manifest.map(Manifest::configuration).orElse("");
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("format", FORMAT);
    json.put("reportedBy", BuildVersion.number())
        .put("madeBy", manifest.map(Manifest::version).orElse(""));
    json.put("configuration", configuration).put("detail", detail);
    List<ReportSection> sections = sections(recordings);
    json.putArray("recordings").addAll(sections.parallelStream().map(ReportSection::json).toList());
    json.putArray("groups").addAll(sections(groups).stream().map(ReportSection::json).toList());
    json.set("confusion", confusion.json());
    json.set("evaluation", new Evaluation(root).json());
    json.set(
        "clusters", new SubjectClusters(root, sections, detail, windowS(configuration)).json());
    new SummaryVerdicts(root, "summary-plv.csv", detail)
        .json()
        .ifPresent(each -> json.set("within", each));
    new SummaryVerdicts(root, "summary-inter-plv.csv", detail)
        .json()
        .ifPresent(each -> json.set("between", each));
    json.putObject("epochs")
        .<ObjectNode>set(
            "channels",
            new EpochMaps(root, "summary-epoch-phase.csv", Kind.CHANNELS, detail).json())
        .set("pairs", new EpochMaps(root, "summary-epoch-plv.csv", Kind.PAIRS, detail).json());
    truncations.stream().limit(MAX_TRUNCATIONS).forEach(json.putArray("truncations")::add);
    problems.forEach(json.putArray("problems")::add);
    return json;
  }

  private List<ReportSection> sections(List<ReportFolder> folders) {
    return IntStream.range(0, folders.size())
        .parallel()
        .mapToObj(
            i ->
                new ReportSection(
                    folders.get(i), i < detail, QUALITY_ROWS / folders.size(), confusion))
        .toList();
  }

  private Optional<Manifest> manifest() {
    try {
      Optional<Manifest> manifest = Manifest.read(root.path());
      if (manifest.isPresent() && manifest.get().format() > Format.VERSION) {
        throw new InputException(
            "%s holds results of the later version %s; write the report with that one"
                .formatted(root.path(), manifest.get().version()));
      }
      return manifest;
    } catch (IOException e) {
      problems.add("phaselock.json cannot be read, so the configuration is unknown");
      return Optional.empty();
    }
  }

  /** Collected results come without their configuration. */
  private static double windowS(String configuration) {
    try {
      Setting window = new Yaml("", configuration).root().get("phase").get("window");
      return SampleClock.seconds(window.or(USUAL_WINDOW, Setting::duration));
    } catch (SettingsException e) {
      return SampleClock.seconds(USUAL_WINDOW);
    }
  }
}
