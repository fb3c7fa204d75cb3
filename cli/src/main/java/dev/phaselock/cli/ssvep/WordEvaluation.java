package dev.phaselock.cli.ssvep;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.dsp.ssvep.TfskCode;
import dev.phaselock.jobs.replay.StrictReplay;
import dev.phaselock.jobs.ssvep.DecodeFeature;
import dev.phaselock.jobs.ssvep.Paradigm;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.avro.Decision;
import dev.phaselock.schemas.avro.Event;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Checks TFSK's words against markers at their starts, which the decoder itself never sees. */
final class WordEvaluation {
  private final DecodeFeature decode;
  private final TfskCode code;
  private final List<Decision> words = new ArrayList<>();
  private final List<Outcome.Verdict> verdicts = new ArrayList<>();

  private WordEvaluation(DecodeFeature decode) {
    this.decode = decode;
    code = ((Paradigm.Words) decode.paradigm()).code();
  }

  static Outcome of(Setup setup, DecodeFeature decode, List<RecordingFile> files, Batch batch) {
    WordEvaluation evaluation = new WordEvaluation(decode);
    files.forEach(file -> batch.attempt(() -> evaluation.add(setup, file, batch)));
    String subject = files.get(0).subject();
    if (evaluation.verdicts.isEmpty()) {
      throw SubjectTrials.unlabelled(subject);
    }
    return new Outcome(
        subject, Paradigm.Words.METHOD, evaluation.code.wordS(), evaluation.verdicts);
  }

  private void add(Setup setup, RecordingFile file, Batch batch) {
    List<Event> markers = new ArrayList<>();
    words.clear();
    try (BlockSource blocks = file.open(0)) {
      StrictReplay.run(
          setup.with(List.of(decode)),
          blocks,
          record -> {
            if (record instanceof Decision word) {
              words.add(word);
            } else if (record instanceof Event event
                && event.getKind().equals(EventKind.MARKER.label())) {
              markers.add(event);
            }
          });
    }
    markers.sort(Comparator.comparingLong(Event::getSample));
    for (Event marker : markers) {
      decode
          .labels()
          .of(marker.getDetail())
          .filter(decode.paradigm().ids()::contains)
          .ifPresent(id -> match(marker, id));
    }
    if (!words.isEmpty()) {
      batch.say(
          "%s: %d words were decoded where no marker labels one"
              .formatted(file.path(), words.size()));
    }
  }

  /** Takes the word that starts within a bit of the marker. Without one, the trial is wrong. */
  private void match(Event marker, String expected) {
    Decision word =
        words.stream()
            .filter(
                each ->
                    Math.abs(each.getOnsetSample() - marker.getSample())
                        < code.bitS() * each.getRateHz())
            .findFirst()
            .orElse(null);
    words.remove(word);
    verdicts.add(
        word == null
            ? new Outcome.Verdict(
                marker.getRecording(),
                marker.getSample(),
                0,
                "",
                expected,
                false,
                Float.NaN,
                Float.NaN,
                Float.NaN,
                code.wordS())
            : new Outcome.Verdict(
                marker.getRecording(),
                marker.getSample(),
                0,
                word.getTarget(),
                expected,
                false,
                word.getScore(),
                word.getMargin(),
                word.getProbability(),
                code.wordS()));
  }
}
