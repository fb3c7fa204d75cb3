package dev.phaselock.cli.ssvep;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.SettingsException;
import dev.phaselock.cli.console.Progress;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.ssvep.Decoder;
import dev.phaselock.dsp.ssvep.Experiment;
import dev.phaselock.dsp.ssvep.ResponseLatency;
import dev.phaselock.jobs.output.FolderNames;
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
import picocli.CommandLine.Spec;

/** {@code phaselock calibrate}. */
@Command(
    name = "calibrate",
    description = "Learns an SSVEP model for each subject from labelled trials.",
    footer = {
      "",
      "Example:",
      "  phaselock calibrate -c speller.yaml -o models calibration/",
      "  phaselock run -c speller.yaml --model models -o results session/"
    })
public final class CalibrateCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private StudyFlags study;

  private final List<String> summaries = new ArrayList<>();

  @Override
  public Integer call() {
    Setup setup = study.setup();
    if (!(study.decode(setup).paradigm() instanceof Paradigm.Trials paradigm)) {
      throw new SettingsException("tfsk needs no calibration; use run or job without --model");
    }
    int status;
    try (Batch batch = new Batch(study.recordings(), spec.commandLine().getErr())) {
      study
          .folder()
          .requireFree(batch.subjects().stream().map(CalibrateCommand::fileName).toList());
      batch.forEachSubject(
          (subject, files) ->
              calibrate(setup, paradigm, new SubjectTrials(setup, paradigm, files, batch), batch));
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

  private static String fileName(String subject) {
    return FolderNames.of(subject) + ".json";
  }

  private void calibrate(
      Setup setup, Paradigm.Trials paradigm, SubjectTrials subject, Batch batch) {
    requireEveryTarget(paradigm, subject);
    Experiment experiment = paradigm.at(subject.channels().rateHz());
    double latencyMs =
        Math.round(1e4 * ResponseLatency.seconds(experiment, subject.trials())) / 10.0;
    Map<String, Object> figures = new LinkedHashMap<>();
    figures.put("recordings", subject.recordings());
    figures.put("trials", subject.entries().size());
    figures.put("latency_ms", latencyMs);
    String accuracy = validate(paradigm, subject, figures, batch);
    Model model =
        new Model(
            subject.subject(),
            experiment.rateHz(),
            subject.channels().names(),
            Model.settings(paradigm, setup.leads()),
            figures,
            Decoder.calibrate(paradigm.method(), experiment, subject.trials()));
    study
        .folder()
        .write(
            fileName(subject.subject()),
            out -> ModelFile.write(model, new OutputStreamWriter(out, StandardCharsets.UTF_8)));
    summaries.add(
        "subject %s: %s, %d trials, %s, latency %s ms"
            .formatted(
                subject.subject(),
                paradigm.method().name(),
                subject.entries().size(),
                accuracy,
                latencyMs));
  }

  /** Adds the accuracy to the figures, and returns it in words. */
  private static String validate(
      Paradigm.Trials paradigm, SubjectTrials subject, Map<String, Object> figures, Batch batch) {
    CrossValidation validation = new CrossValidation(subject, CrossValidation.USUAL_FOLDS);
    if (!validation.isPossible(paradigm.method())) {
      batch.say(
          "warning: subject "
              + subject.subject()
              + " has only one trial of each target, so the model cannot be checked; record more");
      return "accuracy unknown";
    }
    Outcome outcome =
        new Outcome(
            subject.subject(),
            paradigm.method().name(),
            SampleClock.seconds(paradigm.window()),
            validation.calibrated(paradigm));
    figures.put("accuracy", outcome.accuracy());
    figures.put("validation", validation.scheme());
    int targets = paradigm.targets().size();
    if (outcome.isNearChance(targets)) {
      batch.say(
          "warning: subject %s scores %s, which is near chance (%s); check the markers' timing, the targets and the electrodes, or record more trials"
              .formatted(
                  subject.subject(),
                  Outcome.percent(outcome.accuracy()),
                  Outcome.percent(1.0 / targets)));
    } else if (outcome.mayBeLuck(targets)) {
      batch.say(
          "warning: subject %s scores %s, but in only %d trials that may be luck; record more"
              .formatted(subject.subject(), Outcome.percent(outcome.accuracy()), outcome.trials()));
    }
    return "cross-validated accuracy "
        + Outcome.percent(outcome.accuracy())
        + " ("
        + validation.scheme()
        + ")";
  }

  /** A target without a trial could never be chosen, and nothing would show it. */
  private static void requireEveryTarget(Paradigm.Trials paradigm, SubjectTrials subject) {
    List<String> ids = paradigm.ids();
    List<String> absent = new ArrayList<>(ids);
    subject.trials().forEach(trial -> absent.remove(ids.get(trial.target())));
    if (paradigm.method().learnsEachTarget() && !absent.isEmpty()) {
      throw new InputException(
          "subject %s has no trial of target %s; record every target, or take it out of the configuration"
              .formatted(subject.subject(), String.join(", ", absent)));
    }
  }
}
