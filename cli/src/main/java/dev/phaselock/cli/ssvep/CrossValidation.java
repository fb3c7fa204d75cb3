package dev.phaselock.cli.ssvep;

import dev.phaselock.dsp.ssvep.Decoder;
import dev.phaselock.dsp.ssvep.Experiment;
import dev.phaselock.dsp.ssvep.Method;
import dev.phaselock.dsp.ssvep.Parameters;
import dev.phaselock.dsp.ssvep.Trial;
import dev.phaselock.jobs.ssvep.Paradigm;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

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
    long targets = entries.stream().map(entry -> entry.trial().target()).distinct().count();
    byRecording =
        entries.stream()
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
    long targets = subject.trials().stream().map(Trial::target).distinct().count();
    return entries.size() > (method.learnsEachTarget() ? targets : 1);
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
              Parameters learned = Decoder.calibrate(paradigm.method(), experiment, others);
              Decoder decoder =
                  Decoder.calibrated(
                      paradigm.method(), experiment, subject.channels().names().size(), learned);
              return IntStream.range(0, folds.length)
                  .filter(i -> folds[i] == fold)
                  .boxed()
                  .flatMap(i -> verdict(decoder, paradigm, entries.get(i), fold));
            })
        .sorted(
            Comparator.comparing(Outcome.Verdict::recording)
                .thenComparingLong(Outcome.Verdict::onsetSample))
        .toList();
  }

  /** Decodes every trial without learning anything. */
  List<Outcome.Verdict> uncalibrated(Paradigm.Trials paradigm) {
    Optional<Decoder> decoder =
        Decoder.uncalibrated(paradigm.method(), paradigm.at(subject.channels().rateHz()));
    return entries.stream()
        .flatMap(entry -> verdict(decoder.orElseThrow(), paradigm, entry, 0))
        .toList();
  }

  private static Stream<Outcome.Verdict> verdict(
      Decoder decoder, Paradigm.Trials paradigm, SubjectTrials.Entry entry, int fold) {
    List<String> ids = paradigm.ids();
    return decoder.decide(entry.trial().epoch()).stream()
        .map(
            choice ->
                new Outcome.Verdict(
                    entry.recording(),
                    entry.onsetSample(),
                    fold,
                    ids.get(choice.target()),
                    ids.get(entry.trial().target()),
                    (float) choice.score(),
                    (float) choice.margin()));
  }
}
