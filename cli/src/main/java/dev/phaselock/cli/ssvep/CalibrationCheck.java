package dev.phaselock.cli.ssvep;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.ssvep.Calibration;
import dev.phaselock.dsp.ssvep.Parameters;
import dev.phaselock.dsp.ssvep.Rule;
import dev.phaselock.jobs.ssvep.Paradigm;
import dev.phaselock.jobs.ssvep.Paradigms;
import java.util.List;
import java.util.Map;

/** Measures one subject's calibration, and warns of what makes it doubtful. */
final class CalibrationCheck {
  /** Below these shares of locked power, the markers look unlocked, or jittery. */
  private static final double UNLOCKED = 0.15;

  private static final double JITTERY = 0.5;

  private final Paradigm.Trials paradigm;
  private final SubjectTrials subject;
  private final Batch batch;
  private boolean showsResponse;

  /** Every trial is judged at its window's end, whatever rule the configuration has. */
  CalibrationCheck(Paradigm.Trials paradigm, SubjectTrials subject, Batch batch) {
    this.paradigm = paradigm.withRule(Rule.FIXED);
    this.subject = subject;
    this.batch = batch;
  }

  /** Adds the accuracy to the figures, and returns it in words. */
  String accuracy(Map<String, Object> figures) {
    CrossValidation validation = new CrossValidation(subject, CrossValidation.USUAL_FOLDS);
    if (!validation.isPossible(paradigm.method())) {
      warn("has only one trial of each target, so the model cannot be checked; record more");
      return "accuracy unknown";
    }
    Outcome outcome = outcome(validation.calibrated(paradigm));
    figures.put("accuracy", outcome.accuracy());
    figures.put("validation", validation.scheme());
    String percent = Outcome.percent(outcome.accuracy());
    int targets = paradigm.targets().size();
    if (outcome.isNearChance(targets)) {
      warn(
          "scores %s, which is near chance (%s); check the markers' timing, the targets and the electrodes, or record more trials"
              .formatted(percent, Outcome.percent(1.0 / targets)));
    } else if (outcome.mayBeLuck(targets)) {
      warn(
          "scores %s, but in only %d trials that may be luck; record more"
              .formatted(percent, outcome.trials()));
    }
    Outcome plain =
        outcome(
            validation.uncalibrated(
                Paradigms.varied(
                    paradigm, Setting.ofFlag("method", "auto"), Setting.ofFlag("window", null))));
    figures.put("uncalibrated_accuracy", plain.accuracy());
    showsResponse = !outcome.mayBeLuck(targets) || !plain.mayBeLuck(targets);
    String without = Outcome.percent(plain.accuracy());
    if (plain.correct() > outcome.correct()) {
      warn(
          "scores %s with this model, and %s with auto and no model; decode without --model, or record more trials"
              .formatted(percent, without));
    }
    return "cross-validated accuracy %s (%s) against %s without a model"
        .formatted(percent, validation.scheme(), without);
  }

  /** Adds how far the response is locked to the markers, if {@link #accuracy} has found one. */
  void locking(Parameters learned, Map<String, Object> figures) {
    double share = Calibration.locking(learned);
    if (!showsResponse || Double.isNaN(share)) {
      return;
    }
    figures.put("locked_share", Math.round(100 * share) / 100.0);
    if (share < JITTERY) {
      warn(
          "has markers that look %s: %d%% of the response's power keeps its phase to them. %s, and the latency is doubtful. Markers from a photodiode or a trigger line let phase count"
              .formatted(
                  share < UNLOCKED ? "unlocked" : "jittery or unlocked",
                  Math.round(100 * share),
                  paradigm.method().canSlide()
                      ? "The model relies on frequency"
                      : "Only auto can do without phase"));
    }
  }

  private Outcome outcome(List<Outcome.Verdict> verdicts) {
    return new Outcome(
        subject.subject(),
        paradigm.method().name(),
        SampleClock.seconds(paradigm.window()),
        verdicts);
  }

  private void warn(String predicate) {
    batch.say("warning: subject " + subject.subject() + " " + predicate);
  }
}
