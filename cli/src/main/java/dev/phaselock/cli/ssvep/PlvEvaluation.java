package dev.phaselock.cli.ssvep;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.bridge.file.RecordingFiles;
import dev.phaselock.bridge.text.Setting;
import dev.phaselock.cli.classify.Classifier;
import dev.phaselock.cli.classify.Condition;
import dev.phaselock.cli.classify.Window;
import dev.phaselock.jobs.locking.PlvFeature;
import dev.phaselock.jobs.output.CsvWriter;
import dev.phaselock.jobs.ssvep.DecodeFeature;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.Marker;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** Evaluates {@code plv} with {@code window: markers}, leaving one subject out. */
final class PlvEvaluation {
  private static final String FILE = "evaluation.csv";
  private static final double PAPERS_SNR_DB = 5;

  @Option(
      names = "--snr",
      paramLabel = "DB",
      description = "For PLV features: the ratio of signal to added noise (default: 5).")
  private @Nullable String snr;

  /** A marker's window under each condition. */
  private record Trial(String subject, List<Window> byCondition) {}

  private record Score(
      String subject,
      Classifier classifier,
      Condition condition,
      List<Window> test,
      int correct,
      int majority) {

    String method() {
      return classifier.name().toLowerCase(Locale.ROOT) + "-" + condition.name();
    }
  }

  private final List<Trial> trials = new ArrayList<>();
  private final List<Score> scores = new ArrayList<>();

  static boolean suits(Setup setup) {
    return setup.feature(DecodeFeature.class).isEmpty()
        && setup.feature(PlvFeature.class).filter(PlvFeature::byMarkers).isPresent();
  }

  /** Returns the exit status. */
  int run(StudyFlags study, CommandLine line) {
    double snrDb = Setting.ofFlag("--snr", snr).or(PAPERS_SNR_DB, Setting::number);
    List<Condition> conditions = Condition.all(study.config(), snrDb);
    study.folder().requireFree(List.of(FILE));
    RecordingFiles.Found found = study.recordings();
    try (Batch batch = new Batch(found, line.getErr())) {
      batch.forEachSubject(
          (subject, files) ->
              files.forEach(file -> batch.attempt(() -> measure(file, conditions, batch))));
      List<String> subjects = trials.stream().map(Trial::subject).distinct().toList();
      if (subjects.size() < 2) {
        throw new InputException(
            "leaving one subject out needs labelled windows of two subjects or more; add recordings");
      }
      if (found.files().stream().allMatch(f -> f.subject().equals(f.recording()))) {
        batch.say(
            "warning: each file counts as a subject; if some share one, give --subject-pattern");
      }
      subjects.forEach(subject -> leaveOut(subject, conditions));
      study.folder().write(FILE, this::write);
      summarize(line.getOut(), subjects.size());
      batch.say("Wrote " + FILE + " to " + study.folder().path());
      return batch.exitStatus();
    }
  }

  /** A window counts only if it is whole under every condition, so that all score the same ones. */
  private void measure(RecordingFile file, List<Condition> conditions, Batch batch) {
    Map<Marker, List<Window>> found = new LinkedHashMap<>();
    for (Condition condition : conditions) {
      condition
          .windows(file)
          .forEach(
              (marker, window) ->
                  found.computeIfAbsent(marker, m -> new ArrayList<>()).add(window));
    }
    if (found.keySet().stream().map(Marker::text).distinct().count() < 2) {
      batch.say(file.recording() + " is left out: it has no windows of two different labels");
      return;
    }
    int pairs =
        found.values().stream().mapToInt(each -> each.get(0).plv().size()).max().orElseThrow();
    List<List<Window>> whole =
        found.values().stream()
            .filter(each -> each.stream().allMatch(window -> isWhole(window, pairs)))
            .toList();
    if (whole.size() < found.size()) {
      batch.say(
          "%s: %d windows are left out, since they lack a PLV"
              .formatted(file.recording(), found.size() - whole.size()));
    }
    if (!whole.isEmpty()
        && !trials.isEmpty()
        && !features(whole.get(0)).equals(features(trials.get(0).byCondition()))) {
      throw new InputException(
          file.path()
              + " has other channels than the files before it; name those to use in channels");
    }
    whole.forEach(windows -> trials.add(new Trial(file.subject(), windows)));
  }

  private static boolean isWhole(Window window, int pairs) {
    return window.plv().size() == pairs && !window.plv().containsValue(Float.NaN);
  }

  private static Set<String> features(List<Window> byCondition) {
    return byCondition.get(0).plv().keySet();
  }

  private void leaveOut(String subject, List<Condition> conditions) {
    for (int i = 0; i < conditions.size(); i++) {
      List<Window> training = new ArrayList<>();
      List<Window> test = new ArrayList<>();
      for (Trial trial : trials) {
        (trial.subject().equals(subject) ? test : training).add(trial.byCondition().get(i));
      }
      int majority = Classifier.MAJORITY.correct(training, test);
      for (Classifier classifier : List.of(Classifier.KNN, Classifier.FOREST)) {
        int correct = classifier.correct(training, test);
        scores.add(new Score(subject, classifier, conditions.get(i), test, correct, majority));
      }
    }
  }

  /** Wolpaw's transfer rate assumes classes of equal frequency, so its columns stay empty. */
  private void write(OutputStream out) throws IOException {
    String header =
        "subject,method,window_s,trials,correct,accuracy,itr_bits_min,pause_s,majority_rate,ensemble,snr_db";
    double[] seconds =
        trials.stream()
            .mapToDouble(trial -> trial.byCondition().get(0).seconds())
            .sorted()
            .toArray();
    try (CsvWriter csv = new CsvWriter(out, List.of(header.split(",", -1)))) {
      for (Score score : scores) {
        csv.text(score.subject());
        csv.text(score.method());
        csv.real(seconds[seconds.length / 2]);
        csv.integer(score.test().size());
        csv.integer(score.correct());
        csv.real((double) score.correct() / score.test().size());
        csv.real(Double.NaN);
        csv.real(Double.NaN);
        csv.real((double) score.majority() / score.test().size());
        csv.integer(score.condition().ensemble());
        csv.real(score.condition().snrDb());
        csv.endRow();
      }
    }
  }

  private void summarize(PrintWriter out, int subjects) {
    out.printf(
        Locale.ROOT, "%d windows of %d subjects, leaving one out%n", trials.size(), subjects);
    out.printf("%-22s %9s %15s%n", "method", "accuracy", "majority class");
    scores.stream()
        .collect(Collectors.groupingBy(Score::method, TreeMap::new, Collectors.toList()))
        .forEach(
            (method, each) ->
                out.printf(
                    Locale.ROOT,
                    "%-22s %8.1f%% %14.1f%%%n",
                    method,
                    100.0 * each.stream().mapToInt(Score::correct).sum() / trials.size(),
                    100.0 * each.stream().mapToInt(Score::majority).sum() / trials.size()));
    out.flush();
  }
}
