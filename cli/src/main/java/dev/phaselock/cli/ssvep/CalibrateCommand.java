package dev.phaselock.cli.ssvep;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.cli.console.Progress;
import dev.phaselock.dsp.ssvep.Decoder;
import dev.phaselock.dsp.ssvep.Experiment;
import dev.phaselock.dsp.ssvep.Parameters;
import dev.phaselock.dsp.ssvep.ResponseLatency;
import dev.phaselock.dsp.ssvep.Rule;
import dev.phaselock.jobs.output.FolderNames;
import dev.phaselock.jobs.ssvep.Channels;
import dev.phaselock.jobs.ssvep.DecodeFeature;
import dev.phaselock.jobs.ssvep.Model;
import dev.phaselock.jobs.ssvep.ModelFile;
import dev.phaselock.jobs.ssvep.Paradigm;
import dev.phaselock.jobs.stage.Setup;
import java.io.OutputStreamWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code phaselock calibrate}. */
@Command(
    name = "calibrate",
    description = "Learns an SSVEP model for each subject from labelled trials.",
    footer = {
      "",
      "Example:",
      "  phaselock calibrate -c speller.yaml -o models calibration/",
      "  phaselock run -c speller.yaml --model models -o decoded session/"
    })
public final class CalibrateCommand implements Callable<Integer> {
  private static final String POOLED_FILE = "pooled.json";

  @Spec private CommandSpec spec;
  @Mixin private StudyFlags study;

  @Option(
      names = "--pool",
      description = "Also write a model for subjects who have none, from all the trials.")
  private boolean pooling;

  private final Pool pool = new Pool();
  private final List<String> summaries = new ArrayList<>();

  @Override
  public Integer call() {
    Setup setup = study.setup();
    if (!(study.decode(setup).paradigm() instanceof Paradigm.Trials paradigm)) {
      throw new SettingsException("tfsk needs no calibration; use run or job without --model");
    }
    if (pooling && !paradigm.method().learns()) {
      throw new SettingsException(
          paradigm.method().name() + " learns nothing, so --pool has nothing to pool; use auto");
    }
    int status;
    try (Batch batch = new Batch(study.recordings(), spec.commandLine().getErr())) {
      study
          .folder()
          .requireFree(batch.subjects().stream().map(CalibrateCommand::fileName).toList());
      if (pooling) {
        requirePooledFileFree(batch);
      }
      batch.forEachSubject((subject, files) -> calibrate(setup, files, batch));
      if (pooling) {
        batch.begin("Pooling");
        batch.attempt(() -> pool(setup, paradigm));
      }
      status = batch.exitStatus();
    }
    summaries.stream().map(Progress::printable).forEach(spec.commandLine().getOut()::println);
    spec.commandLine()
        .getErr()
        .printf(
            "Wrote %s model%s to %s%n",
            summaries.size(), summaries.size() == 1 ? "" : "s", study.folder().path());
    return status;
  }

  private void requirePooledFileFree(Batch batch) {
    if (batch.subjects().stream()
        .map(CalibrateCommand::fileName)
        .anyMatch(POOLED_FILE::equalsIgnoreCase)) {
      throw new SettingsException(
          "a subject is named 'pooled', as the pooled model's file is; rename the subject");
    }
    study.folder().requireFree(List.of(POOLED_FILE));
  }

  private static String fileName(String subject) {
    return FolderNames.of(subject) + ".json";
  }

  private void calibrate(Setup common, List<RecordingFile> files, Batch batch) {
    String name = files.get(0).subject();
    Setup setup = common.forSubject(name);
    if (!(setup.feature(DecodeFeature.class).map(DecodeFeature::paradigm).orElse(null)
        instanceof Paradigm.Trials paradigm)) {
      throw new InputException(
          "subject " + name + " has settings under subjects that leave nothing to calibrate");
    }
    SubjectTrials subject = new SubjectTrials(setup, paradigm, files, batch);
    requireEveryTarget(paradigm, subject);
    Experiment experiment = paradigm.at(subject.channels().rateHz());
    double latencyMs =
        Math.round(1e4 * ResponseLatency.seconds(experiment, subject.aimed())) / 10.0;
    Map<String, Object> figures = new LinkedHashMap<>();
    figures.put("recordings", subject.recordings());
    figures.put("trials", subject.aimed().size());
    figures.put("latency_ms", latencyMs);
    CalibrationCheck check = new CalibrationCheck(paradigm, subject, batch);
    String accuracy = check.accuracy(figures);
    Parameters learned = Decoder.calibrate(paradigm.method(), experiment, subject.trials());
    check.locking(learned, figures);
    write(
        fileName(subject.subject()),
        new Model(
            subject.subject(),
            experiment.rateHz(),
            subject.channels().names(),
            Model.settings(paradigm, setup.leads()),
            figures,
            learned));
    summaries.add(
        "subject %s: %s, %d trials, %s, latency %s ms"
            .formatted(
                subject.subject(),
                paradigm.method().name(),
                subject.aimed().size(),
                accuracy,
                latencyMs));
    if (pooling) {
      StudyFlags.requireCommon(common, name, "is left out of the pool");
      pool.add(subject);
    }
  }

  private void pool(Setup setup, Paradigm.Trials paradigm) {
    Parameters learned = pool.learn(paradigm);
    int subjects = pool.subjects().size();
    Map<String, Object> figures = new LinkedHashMap<>();
    figures.put("subjects", pool.subjects());
    String accuracy = "accuracy unknown";
    if (subjects > Pool.FEWEST_SUBJECTS) {
      int folds = Math.min(subjects, CrossValidation.USUAL_FOLDS);
      List<Outcome> outcomes = pool.validate(paradigm.withRule(Rule.FIXED), folds);
      double share =
          (double) outcomes.stream().mapToLong(Outcome::correct).sum()
              / outcomes.stream().mapToInt(Outcome::trials).sum();
      figures.put("accuracy", share);
      figures.put("validation", "in " + folds + " folds of subjects");
      accuracy = "accuracy " + Outcome.percent(share) + " for subjects who were left out";
    }
    Channels channels = pool.channels();
    write(
        POOLED_FILE,
        new Model(
            Model.ANYONE,
            channels.rateHz(),
            channels.names(),
            Model.settings(paradigm, setup.leads()),
            figures,
            learned));
    summaries.add(
        "pooled: %s, %d subjects, %s".formatted(paradigm.method().name(), subjects, accuracy));
  }

  private void write(String name, Model model) {
    study
        .folder()
        .write(
            name,
            out -> ModelFile.write(model, new OutputStreamWriter(out, StandardCharsets.UTF_8)));
  }

  /** A target without a trial could never be chosen, and nothing would show it. */
  private static void requireEveryTarget(Paradigm.Trials paradigm, SubjectTrials subject) {
    List<String> ids = paradigm.ids();
    List<String> absent = new ArrayList<>(ids);
    subject.aimed().forEach(trial -> absent.remove(ids.get(trial.target())));
    if (paradigm.method().learnsEachTarget() && !absent.isEmpty()) {
      throw new InputException(
          "subject %s has no trial of target %s; record every target, or take it out of the configuration"
              .formatted(subject.subject(), String.join(", ", absent)));
    }
  }
}
