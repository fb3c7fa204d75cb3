package dev.phaselock.jobs.intake;

import dev.phaselock.dsp.analytic.AnalyticRows;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.jobs.stage.Stage;
import dev.phaselock.jobs.stage.UnsuitableException;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** The conditioner and the stages of every feature that suits one recording. */
final class StagePipeline {
  private final Conditioner conditioner;
  private final TaggedStages tagged;
  private final Stage stages;
  private final long leadsDigest;
  private final long reachSamples;

  /**
   * Throws {@link UnsuitableException} if the recording lacks a channel.
   *
   * @param refusals takes the reason for each feature that is left out
   */
  StagePipeline(
      Setup setup,
      Block.Header header,
      DeclaredChannels declared,
      Output output,
      Consumer<String> refusals) {
    LeadMapping mapping = LeadMapping.of(setup.leads(), header);
    Layout layout =
        new Layout(
            header.subject(),
            header.recording(),
            header.rateHz(),
            mapping.leadNames(),
            setup.timing().maxMarkerDelay());
    tagged = new TaggedStages(setup, layout, output);
    tagged.refusals().forEach(refusals);
    stages = tagged.all();
    leadsDigest = setup.leadsDigest();
    int maxFill = maxFill(setup, header.rateHz());
    conditioner =
        new Conditioner(
            mapping,
            header,
            declared,
            setup.leads().quality(),
            maxFill,
            tagged.watchedOutput(),
            tagged);
    reachSamples = stages.reachSamples() + conditioner.reachSamples() + maxFill;
  }

  /** The longest run of samples that lasts no longer than {@code max-fill}. */
  static int maxFill(Setup setup, double rateHz) {
    return (int) Math.floor(SampleClock.seconds(setup.timing().maxFill()) * rateHz + 1e-9);
  }

  long reachSamples() {
    return reachSamples;
  }

  void start(long sample) {
    conditioner.start(sample);
  }

  void samples(Samples channels) {
    conditioner.add(channels);
  }

  void shortGap(long from, int length) {
    conditioner.addShortGap(from, length);
  }

  void marker(Marker marker) {
    conditioner.marker(marker);
    stages.marker(marker);
  }

  void notice(Notice notice) {
    conditioner.notice(notice);
    stages.notice(notice);
  }

  void channelsDeclared(long sample) {
    conditioner.channelsDeclared(sample);
  }

  void analytic(AnalyticRows rows) {
    stages.analytic(rows);
  }

  void endSegment() {
    conditioner.endSegment();
    stages.endSegment();
  }

  void endRecording() {
    stages.endRecording();
  }

  void save(StateWriter out) {
    out.putLong(leadsDigest);
    out.putSection(Conditioner.STATE_VERSION, conditioner::save);
    tagged.save(out);
  }

  /** Tells {@code changes} of each part that does not go on as it was. */
  void restore(StateReader in, BiConsumer<EventKind, String> changes) {
    if (in.version() == 1) {
      conditioner.restore(in);
      tagged.restoreUntagged(in);
      return;
    }
    boolean sameLeads = in.getLong() == leadsDigest;
    StateReader leads = in.getSection();
    if (sameLeads) {
      NewerStateException.check("the leads", leads.version(), Conditioner.STATE_VERSION);
      conditioner.restore(leads);
    }
    tagged.restore(in, changes);
  }
}
