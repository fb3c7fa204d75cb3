package dev.phaselock.cli.ssvep;

import dev.phaselock.dsp.ssvep.Calibration;
import dev.phaselock.dsp.ssvep.Decoder;
import dev.phaselock.dsp.ssvep.Experiment;
import dev.phaselock.dsp.ssvep.Method;
import dev.phaselock.dsp.ssvep.Parameters;
import dev.phaselock.dsp.ssvep.Trial;
import dev.phaselock.jobs.ssvep.Paradigm;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Decodes each of a subject's trials with a model that has not seen it. */
final class CrossValidation {
  static final int USUAL_FOLDS = 5;

  private final SubjectTrials subject;
  private final List<SubjectTrials.Entry> entries;
  private final boolean byRecording;
  private final int[] folds;

  /**
   * Leaves one recording out. Where no target is in two recordings, as with just one, each target's
   * trials are dealt out to so many folds instead.
   */
  CrossValidation(SubjectTrials subject, int foldsWithin) {
    this.subject = subject;
    entries = subject.entries();
    List<SubjectTrials.Entry> aimed =
        entries.stream().filter(entry -> entry.trial().hasTarget()).toList();
    long targets = aimed.stream().map(entry -> entry.trial().target()).distinct().count();
    byRecording =
        aimed.stream()
                .map(entry -> List.of(entry.recording(), entry.trial().target()))
                .distinct()
                .count()
            > targets;
    folds = new int[entries.size()];
    List<String> recordings = subject.recordings();
    List<Integer> byTarget =
        IntStream.range(0, folds.length)
            .boxed()
            .sorted(Comparator.comparingInt(i -> entries.get(i).trial().target()))
            .toList();
    for (int dealt = 0; dealt < folds.length; dealt++) {
      int i = byTarget.get(dealt);
      folds[i] =
          1 + (byRecording ? recordings.indexOf(entries.get(i).recording()) : dealt % foldsWithin);
    }
  }

  /** Whether any trial has another that the method can learn it from. */
  boolean isPossible(Method method) {
    long targets = subject.aimed().stream().map(Trial::target).distinct().count();
    return subject.aimed().size() > (method.learnsEachTarget() ? targets : 1);
  }

  /** Such as "leaving one of 5 recordings out". */
  String scheme() {
    long count = IntStream.of(folds).distinct().count();
    return byRecording ? "leaving one of " + count + " recordings out" : "in " + count + " folds";
  }

  /** Calibrates on all other folds for each fold in turn. */
  List<Outcome.Verdict> calibrated(Paradigm.Trials paradigm) {
    Experiment experiment = paradigm.at(subject.channels().rateHz());
    return IntStream.of(folds).distinct().boxed().toList().parallelStream()
        .flatMap(
            fold -> {
              List<Trial> others =
                  IntStream.range(0, folds.length)
                      .filter(i -> folds[i] != fold)
                      .mapToObj(i -> entries.get(i).trial())
                      .toList();
              Parameters learned =
                  new Calibration(paradigm.method(), experiment, paradigm.rule().endsEarly())
                      .learn(others);
              Decoder decoder =
                  Decoder.calibrated(
                      paradigm.method(),
                      experiment,
                      subject.channels().names().size(),
                      learned,
                      paradigm.rule());
              List<SubjectTrials.Entry> heldOut =
                  IntStream.range(0, folds.length)
                      .filter(i -> folds[i] == fold)
                      .mapToObj(entries::get)
                      .toList();
              return verdicts(paradigm, decoder, heldOut, fold).stream();
            })
        .sorted(
            Comparator.comparing(Outcome.Verdict::recording)
                .thenComparingLong(Outcome.Verdict::onsetSample))
        .toList();
  }

  /** Decodes every trial without learning anything. */
  List<Outcome.Verdict> uncalibrated(Paradigm.Trials paradigm) {
    Experiment experiment = paradigm.at(subject.channels().rateHz());
    Decoder decoder =
        Decoder.uncalibrated(paradigm.method(), experiment, paradigm.rule()).orElseThrow();
    return verdicts(paradigm, decoder, entries, 0);
  }

  private List<Outcome.Verdict> verdicts(
      Paradigm.Trials paradigm, Decoder decoder, List<SubjectTrials.Entry> some, int fold) {
    int[] order = IntStream.range(0, subject.channels().names().size()).toArray();
    return subject.verdicts(paradigm, decoder, order, some, fold);
  }
}
