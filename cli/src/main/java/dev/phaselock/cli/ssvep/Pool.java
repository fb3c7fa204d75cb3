package dev.phaselock.cli.ssvep;

import dev.phaselock.bridge.InputException;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.ssvep.Calibration;
import dev.phaselock.dsp.ssvep.Decoder;
import dev.phaselock.dsp.ssvep.Parameters;
import dev.phaselock.dsp.ssvep.Trial;
import dev.phaselock.jobs.ssvep.Channels;
import dev.phaselock.jobs.ssvep.Paradigm;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Several subjects' trials, from which a model for a new person is learned. */
final class Pool {
  /** With fewer, nothing shows how well a model carries over to someone else. */
  static final int FEWEST_SUBJECTS = 2;

  private final List<SubjectTrials> subjects = new ArrayList<>();

  /** Throws {@link InputException} for a subject who was recorded otherwise than the first. */
  void add(SubjectTrials subject) {
    if (!subjects.isEmpty()) {
      channels()
          .difference(subject.channels())
          .ifPresent(
              difference -> {
                throw new InputException(
                    "subject %s is left out of the pool: unlike subject %s, it %s; name the shared ones under channels"
                        .formatted(subject.subject(), subjects.get(0).subject(), difference));
              });
    }
    subjects.add(subject);
  }

  List<String> subjects() {
    return subjects.stream().map(SubjectTrials::subject).toList();
  }

  Channels channels() {
    return subjects.get(0).channels();
  }

  Parameters learn(Paradigm.Trials paradigm) {
    require(FEWEST_SUBJECTS);
    return learn(paradigm, subjects, true);
  }

  List<Outcome> leaveOneOut(Paradigm.Trials paradigm) {
    return validate(paradigm, subjects.size());
  }

  /** Deals the subjects out to folds, and decodes each with a model of the other folds. */
  List<Outcome> validate(Paradigm.Trials paradigm, int folds) {
    require(FEWEST_SUBJECTS + 1);
    return IntStream.range(0, folds)
        .parallel()
        .boxed()
        .flatMap(fold -> heldOut(paradigm, fold, folds).stream())
        .toList();
  }

  private List<Outcome> heldOut(Paradigm.Trials paradigm, int fold, int folds) {
    List<SubjectTrials> others = new ArrayList<>();
    List<SubjectTrials> tested = new ArrayList<>();
    for (int i = 0; i < subjects.size(); i++) {
      (i % folds == fold ? tested : others).add(subjects.get(i));
    }
    Decoder decoder =
        Decoder.calibrated(
            paradigm.method(),
            paradigm.at(channels().rateHz()),
            channels().names().size(),
            learn(paradigm, others, paradigm.rule().endsEarly()),
            paradigm.rule());
    return tested.stream()
        .map(
            subject ->
                new Outcome(
                    subject.subject(),
                    paradigm.method().name(),
                    SampleClock.seconds(paradigm.window()),
                    subject.verdicts(
                        paradigm, decoder, order(subject), subject.entries(), fold + 1)))
        .toList();
  }

  private Parameters learn(Paradigm.Trials paradigm, List<SubjectTrials> some, boolean endsEarly) {
    return new Calibration(paradigm.method(), paradigm.at(channels().rateHz()), endsEarly)
        .pool(some.stream().map(this::reordered).toList());
  }

  private List<Trial> reordered(SubjectTrials subject) {
    int[] order = order(subject);
    return subject.trials().stream()
        .map(trial -> new Trial(trial.epoch().reordered(order), trial.target()))
        .toList();
  }

  private int[] order(SubjectTrials subject) {
    return channels().within(subject.channels());
  }

  private void require(int least) {
    if (subjects.size() < least) {
      throw new InputException(
          "--pool needs %d subjects or more, and has %d; add recordings of other people"
              .formatted(least, subjects.size()));
    }
  }
}
