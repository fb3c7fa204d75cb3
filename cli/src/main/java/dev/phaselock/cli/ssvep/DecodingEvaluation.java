package dev.phaselock.cli.ssvep;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.bridge.text.Setting;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.jobs.ssvep.DecodeFeature;
import dev.phaselock.jobs.ssvep.Paradigm;
import dev.phaselock.jobs.ssvep.Paradigms;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.avro.TrialResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** Evaluates the {@code decode} section, with the flags that vary it. */
final class DecodingEvaluation {
  @Option(
      names = {"--methods", "--method"},
      split = ",",
      paramLabel = "NAME",
      description = "The methods to compare (default: the configuration's).")
  private List<String> methods = new ArrayList<>();

  @Option(
      names = {"--windows", "--window"},
      split = ",",
      paramLabel = "TIME",
      description = "The windows to compare, such as 0.5s,1s (default: the configuration's).")
  private List<String> windows = new ArrayList<>();

  @Option(
      names = "--pause",
      paramLabel = "TIME",
      description = "The time between trials that the transfer rate assumes (default: 0.5s).")
  private @Nullable String pause;

  @Option(
      names = "--folds",
      paramLabel = "N",
      description = "The folds for a subject with a single recording (default: 5).")
  private @Nullable String folds;

  @Option(
      names = "--uncalibrated",
      description = "Learn nothing: decode as run does without --model.")
  private boolean uncalibrated;

  @Option(
      names = "--pool",
      description = "Decode each subject with a model pooled from all the others.")
  private boolean pool;

  private final Map<Paradigm.Trials, Pool> pools = new LinkedHashMap<>();
  private final List<Outcome> outcomes = new ArrayList<>();
  private final List<TrialResponse> responses = new ArrayList<>();

  /** Returns the exit status. */
  int run(Setup setup, StudyFlags study, CommandLine line) {
    DecodeFeature decode = study.decode(setup);
    Duration between =
        Setting.ofFlag("--pause", pause).or(Duration.ofMillis(500), Setting::duration);
    if (pool && (uncalibrated || decode.paradigm() instanceof Paradigm.Words)) {
      throw Setting.ofFlag("--pool", "")
          .error("needs a model, so it goes with neither --uncalibrated nor tfsk");
    }
    study.folder().requireFree(EvaluationFiles.NAMES);
    int status;
    try (Batch batch = new Batch(study.recordings(), line.getErr())) {
      BiConsumer<String, List<RecordingFile>> check =
          (subject, files) -> StudyFlags.requireCommon(setup, subject, "is not evaluated");
      batch.forEachSubject(
          check.andThen(
              decode.paradigm() instanceof Paradigm.Trials trials
                  ? trials(setup, trials, batch)
                  : words(setup, decode, batch)));
      pools.forEach(
          (variant, all) -> batch.attempt(() -> outcomes.addAll(all.leaveOneOut(variant))));
      status = batch.exitStatus();
    }
    if (outcomes.isEmpty()) {
      throw new InputException("nothing could be evaluated, so nothing was written");
    }
    EvaluationFiles files =
        new EvaluationFiles(outcomes, decode.paradigm().ids(), SampleClock.seconds(between));
    files.write(study.folder(), responses);
    files.summarize(line.getOut());
    line.getErr()
        .println(
            "Wrote " + String.join(", ", EvaluationFiles.NAMES) + " to " + study.folder().path());
    return status;
  }

  private BiConsumer<String, List<RecordingFile>> trials(
      Setup setup, Paradigm.Trials configured, Batch batch) {
    if (configured.rule().slides()) {
      batch.say("With 'hop', each labelled trial stands for one position of the sliding window.");
    }
    int foldsWithin =
        Setting.ofFlag("--folds", folds)
            .or(CrossValidation.USUAL_FOLDS, given -> given.integer(2, 1000));
    List<List<Paradigm.Trials>> byWindow =
        each("--windows", windows).stream()
            .map(
                window ->
                    each("--methods", methods).stream()
                        .map(method -> variant(configured, method, window))
                        .distinct()
                        .toList())
            .distinct()
            .toList();
    Duration longest =
        byWindow.stream().map(each -> each.get(0).window()).max(Duration::compareTo).orElseThrow();
    return (subject, files) -> {
      for (List<Paradigm.Trials> variants : byWindow) {
        SubjectTrials trials = new SubjectTrials(setup, variants.get(0), files, batch);
        if (variants.get(0).window().equals(longest)) {
          responses.addAll(trials.responses(variants.get(0)));
        }
        CrossValidation validation = new CrossValidation(trials, foldsWithin);
        for (Paradigm.Trials variant : variants) {
          batch.attempt(
              pool && variant.method().learns()
                  ? () -> pools.computeIfAbsent(variant, unused -> new Pool()).add(trials)
                  : () -> evaluate(subject, variant, validation));
        }
      }
    };
  }

  private void evaluate(String subject, Paradigm.Trials variant, CrossValidation validation) {
    boolean learns = variant.method().learns() && !uncalibrated;
    if (learns && !validation.isPossible(variant.method())) {
      throw new InputException(
          "subject %s has only one trial of each target, which leaves %s nothing to learn from; add recordings, or join them by --subject"
              .formatted(subject, variant.method().name()));
    }
    outcomes.add(
        new Outcome(
            subject,
            variant.method().name(),
            SampleClock.seconds(variant.window()),
            learns ? validation.calibrated(variant) : validation.uncalibrated(variant)));
  }

  private Paradigm.Trials variant(Paradigm.Trials configured, Setting method, Setting window) {
    Paradigm.Trials variant = Paradigms.varied(configured, method, window);
    if (uncalibrated && variant.method().uncalibrated(variant.targets()).isEmpty()) {
      throw Setting.ofFlag("--uncalibrated", "")
          .error("does not go with " + variant.method().name() + ", which needs a model");
    }
    return variant;
  }

  private BiConsumer<String, List<RecordingFile>> words(
      Setup setup, DecodeFeature decode, Batch batch) {
    if (!windows.isEmpty() || methods.stream().anyMatch(name -> !name.matches("(?i)tfsk|auto"))) {
      throw Setting.ofFlag("--methods and --windows", "")
          .error("cannot vary tfsk, whose window is a word");
    }
    return (subject, files) -> outcomes.add(WordEvaluation.of(setup, decode, files, batch));
  }

  /** A flag's values, or one absent value, which stands for the configuration's. */
  private static List<Setting> each(String flag, List<String> values) {
    return values.isEmpty()
        ? List.of(Setting.ofFlag(flag, null))
        : values.stream().map(value -> Setting.ofFlag(flag, value)).toList();
  }
}
