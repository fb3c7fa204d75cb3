package dev.phaselock.cli.ssvep;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.ssvep.Decoder;
import dev.phaselock.dsp.ssvep.Trial;
import dev.phaselock.jobs.ssvep.Channels;
import dev.phaselock.jobs.ssvep.Paradigm;
import dev.phaselock.jobs.ssvep.RecordedTrials;
import dev.phaselock.jobs.ssvep.TrialResponses;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.avro.TrialResponse;
import java.util.ArrayList;
import java.util.List;

/** One subject's labelled trials, with the channels in the order of the first recording. */
final class SubjectTrials {
  /** A trial and its place. */
  record Entry(String recording, long onsetSample, Trial trial) {}

  private final String subject;
  private final List<Entry> entries = new ArrayList<>();
  private Channels channels = new Channels(0, List.of());

  /** Reports each recording that cannot be used, and throws if that leaves no trial. */
  SubjectTrials(Setup setup, Paradigm.Trials paradigm, List<RecordingFile> files, Batch batch) {
    subject = files.get(0).subject();
    for (RecordingFile file : files) {
      batch.attempt(() -> add(file, read(setup, paradigm, file), batch));
    }
    if (aimed().isEmpty()) {
      throw unlabelled(subject);
    }
  }

  static InputException unlabelled(String subject) {
    return new InputException(
        "subject "
            + subject
            + " has no usable labelled trial; a marker's text must be a target's id, or be mapped to one by decode.markers ('phaselock inspect' lists a file's markers)");
  }

  String subject() {
    return subject;
  }

  Channels channels() {
    return channels;
  }

  List<Entry> entries() {
    return entries;
  }

  List<Trial> trials() {
    return entries.stream().map(Entry::trial).toList();
  }

  /** The trials with a target. */
  List<Trial> aimed() {
    return trials().stream().filter(Trial::hasTarget).toList();
  }

  /** Decides these entries, with their leads in this order. */
  List<Outcome.Verdict> verdicts(
      Paradigm.Trials paradigm, Decoder decoder, int[] order, List<Entry> some, int fold) {
    List<Outcome.Verdict> verdicts = new ArrayList<>();
    for (Entry entry : some) {
      Trial trial = entry.trial();
      decoder
          .decide(trial.epoch().reordered(order))
          .map(
              choice ->
                  new Outcome.Verdict(
                      entry.recording(),
                      entry.onsetSample(),
                      fold,
                      paradigm.idOf(choice.target()),
                      paradigm.idOf(trial.target()),
                      !trial.hasTarget(),
                      (float) choice.score(),
                      (float) choice.margin(),
                      (float) choice.probability(),
                      paradigm.rule().endsEarly()
                          ? choice.windowS()
                          : SampleClock.seconds(paradigm.window())))
          .ifPresent(verdicts::add);
    }
    return verdicts;
  }

  /** Files have no column for the wall time, so it is left at 0. */
  List<TrialResponse> responses(Paradigm.Trials paradigm) {
    TrialResponses responses =
        new TrialResponses(subject, channels.names(), paradigm.at(channels.rateHz()));
    return entries.stream()
        .flatMap(
            each -> responses.of(each.recording(), each.onsetSample(), 0, each.trial()).stream())
        .toList();
  }

  List<String> recordings() {
    return entries.stream().map(Entry::recording).distinct().toList();
  }

  private static RecordedTrials read(Setup setup, Paradigm.Trials paradigm, RecordingFile file) {
    try (BlockSource blocks = file.open(0)) {
      return RecordedTrials.read(setup, paradigm, blocks);
    }
  }

  private void add(RecordingFile file, RecordedTrials recorded, Batch batch) {
    if (recorded.skipped() > 0) {
      batch.say(
          "warning: %s: %d trials are left out, since they span a gap or the recording's edge, or have no signal"
              .formatted(file.path(), recorded.skipped()));
    }
    if (recorded.trials().isEmpty()) {
      batch.say("warning: " + file.path() + " has no labelled trial");
      return;
    }
    if (entries.isEmpty()) {
      channels = recorded.channels();
    }
    channels
        .difference(recorded.channels())
        .ifPresent(
            difference -> {
              throw new InputException(
                  "%s is left out: unlike %s, it %s; name the shared ones under channels, or treat it as another subject"
                      .formatted(file.path(), entries.get(0).recording(), difference));
            });
    int[] order = channels.within(recorded.channels());
    for (RecordedTrials.Labelled labelled : recorded.trials()) {
      Trial trial = new Trial(labelled.trial().epoch().reordered(order), labelled.trial().target());
      entries.add(new Entry(file.recording(), labelled.onsetSample(), trial));
    }
  }
}
