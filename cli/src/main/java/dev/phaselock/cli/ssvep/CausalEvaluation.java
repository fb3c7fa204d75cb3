package dev.phaselock.cli.ssvep;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.bridge.text.Setting;
import dev.phaselock.cli.causal.LeadScore;
import dev.phaselock.cli.causal.RecordingScorer;
import dev.phaselock.cli.console.Progress;
import dev.phaselock.jobs.causal.CausalFeature;
import dev.phaselock.jobs.causal.TriggerSettings;
import dev.phaselock.jobs.output.CsvWriter;
import dev.phaselock.jobs.stage.Setup;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** Evaluates {@code causal}. Each recording calibrates itself, so nothing needs to be left out. */
final class CausalEvaluation {
  static final String FILE = "causal-evaluation.csv";

  private static final String HEADER =
      "subject,recording,channel,band,duration_s,settled_share,rhythm_share,mean_error_deg,bias_deg,coverage,"
          + "max_error_deg,triggers,triggers_per_min,hit_share,mean_miss_deg,miss_bias_deg";
  private static final String LINE = "%-12s %-12s %7s %7s %6s %6s %8s %9s %8s %7s %6s%n";

  @Option(
      names = "--max-errors",
      split = ",",
      paramLabel = "DEGREES",
      description = "For causal: the trigger's gates to compare (default: the configured one).")
  private List<String> maxErrors = new ArrayList<>();

  /** The gate is NaN without a trigger. */
  private record Row(RecordingFile file, String channel, double gateDeg, LeadScore score) {}

  private record Pool(String subject, String channel, double gateDeg) {}

  private final List<Row> rows = new ArrayList<>();

  /** Refuses this evaluation's flag where it would have no effect. */
  void requireUnused() {
    if (!maxErrors.isEmpty()) {
      throw Setting.ofFlag("--max-errors", "").error("needs a causal section in the configuration");
    }
  }

  /** Returns the exit status. */
  int run(Setup setup, CausalFeature feature, StudyFlags study, CommandLine line) {
    List<CausalFeature> variants =
        maxErrors.isEmpty()
            ? List.of(feature)
            : maxErrors.stream()
                .map(text -> TriggerSettings.maxErrorDeg(Setting.ofFlag("--max-errors", text)))
                .distinct()
                .map(feature::withMaxError)
                .toList();
    try (Batch batch = new Batch(study.recordings(), line.getErr())) {
      batch.forEachSubject(
          (subject, files) ->
              files.forEach(
                  file -> batch.attempt(() -> variants.forEach(each -> score(setup, each, file)))));
      if (rows.isEmpty()) {
        throw new InputException("no recording could be scored, so nothing is written");
      }
      rows.stream()
          .filter(row -> Double.isNaN(row.score().meanErrorDeg()))
          .map(row -> row.channel() + " of " + row.file().recording())
          .forEach(
              lead ->
                  batch.say(
                      "warning: " + lead + " has no score; it needs over 10 s without artefacts"));
      study.folder().write(FILE, out -> write(out, feature.settings().band().name()));
      summarize(line.getOut());
      batch.say("Wrote " + FILE + " to " + study.folder().path());
      return batch.exitStatus();
    }
  }

  private void score(Setup setup, CausalFeature feature, RecordingFile file) {
    double gateDeg =
        feature.settings().trigger().map(TriggerSettings::maxErrorDeg).orElse(Double.NaN);
    try (BlockSource blocks = file.open(0)) {
      RecordingScorer.score(setup, feature, blocks)
          .forEach((channel, score) -> rows.add(new Row(file, channel, gateDeg, score)));
    }
  }

  private void write(OutputStream out, String band) throws IOException {
    try (CsvWriter csv = new CsvWriter(out, List.of(HEADER.split(",", -1)))) {
      for (Row row : rows) {
        LeadScore score = row.score();
        List.of(row.file().subject(), row.file().recording(), row.channel(), band)
            .forEach(csv::text);
        for (double value :
            new double[] {
              score.seconds(),
              score.settledShare(),
              score.rhythmShare(),
              score.meanErrorDeg(),
              score.biasDeg(),
              score.coverage(),
              row.gateDeg()
            }) {
          csv.value((float) value);
        }
        csv.integer(score.triggers());
        for (double value :
            new double[] {
              score.triggersPerMinute(), score.hitShare(), score.meanMissDeg(), score.missBiasDeg()
            }) {
          csv.value((float) value);
        }
        csv.endRow();
      }
    }
  }

  /** A lead and a gate are chosen for a person, so each subject's recordings are pooled. */
  private void summarize(PrintWriter out) {
    Map<Pool, LeadScore> pools = new LinkedHashMap<>();
    for (Row row : rows) {
      Pool pool = new Pool(row.file().subject(), row.channel(), row.gateDeg());
      pools.computeIfAbsent(pool, unused -> new LeadScore()).add(row.score());
    }
    out.printf(
        LINE,
        "subject",
        "channel",
        "settled",
        "rhythm",
        "error",
        "bias",
        "coverage",
        "max-error",
        "triggers",
        "per min",
        "within");
    pools.forEach(
        (pool, score) ->
            out.printf(
                LINE,
                Progress.printable(pool.subject()),
                Progress.printable(pool.channel()),
                cell("%.0f%%", 100 * score.settledShare()),
                cell("%.0f%%", 100 * score.rhythmShare()),
                cell("%.1f", score.meanErrorDeg()),
                cell("%.1f", score.biasDeg()),
                cell("%.0f%%", 100 * score.coverage()),
                cell("%.0f", pool.gateDeg()),
                score.triggers(),
                cell("%.1f", score.triggersPerMinute()),
                cell("%.0f%%", 100 * score.hitShare())));
    out.println(
        "Angles are in degrees. The phase of noise can be forecast too, so judge a lead by its rhythm.");
    out.flush();
  }

  private static String cell(String format, double value) {
    return Double.isNaN(value) ? "-" : String.format(Locale.ROOT, format, value);
  }
}
