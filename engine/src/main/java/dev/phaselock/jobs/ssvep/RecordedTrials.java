package dev.phaselock.jobs.ssvep;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.InputException;
import dev.phaselock.dsp.ssvep.Decoder;
import dev.phaselock.dsp.ssvep.Epoch;
import dev.phaselock.dsp.ssvep.Trial;
import dev.phaselock.jobs.replay.StrictReplay;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.jobs.stage.Stage;
import dev.phaselock.schemas.avro.Event;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * A recording's labelled trials, cut from exactly the samples that the job would see.
 *
 * @param skipped how many trials the job would answer with an event
 */
public record RecordedTrials(Channels channels, List<Labelled> trials, int skipped) {
  /** A trial, which may be one of rest, and the sample of its marker. */
  public record Labelled(long onsetSample, Trial trial) {}

  /** Throws {@link InputException} if the recording does not fit the setup. */
  public static RecordedTrials read(Setup setup, Paradigm.Trials paradigm, BlockSource blocks) {
    Collector collector = new Collector(setup.feature(DecodeFeature.class).orElseThrow(), paradigm);
    List<Event> skips = new ArrayList<>();
    StrictReplay.run(
        setup.with(List.of(collector)),
        blocks,
        record -> {
          if (record instanceof Event event
              && event.getKind().equals(EventKind.SKIPPED_TRIAL.label())) {
            skips.add(event);
          }
        });
    collector.trials.sort(Comparator.comparingLong(Labelled::onsetSample));
    return new RecordedTrials(collector.channels, List.copyOf(collector.trials), skips.size());
  }

  /** Stands in for the decoder. */
  private static final class Collector implements Feature {
    private final DecodeFeature decode;
    private final Paradigm.Trials paradigm;
    private final List<Labelled> trials = new ArrayList<>();
    private Channels channels = new Channels(0, List.of());

    Collector(DecodeFeature decode, Paradigm.Trials paradigm) {
      this.decode = decode;
      this.paradigm = paradigm;
    }

    @Override
    public Stage open(Layout layout, Output output) {
      channels = new Channels(layout.rateHz(), layout.leads());
      return new TrialStage(
          decode.buffer(paradigm, layout), decode.labels(), output, this::keep, (cue, epoch) -> {});
    }

    private boolean keep(TrialStage.Cue cue, Epoch epoch, int window) {
      boolean usable = Decoder.isUsable(paradigm.at(channels.rateHz()), epoch);
      if (usable && !cue.label().isEmpty()) {
        trials.add(
            new Labelled(cue.onsetSample(), new Trial(epoch, paradigm.ids().indexOf(cue.label()))));
      }
      return usable;
    }
  }
}
