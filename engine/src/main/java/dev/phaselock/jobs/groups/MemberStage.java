package dev.phaselock.jobs.groups;

import dev.phaselock.dsp.analytic.AnalyticDesign;
import dev.phaselock.dsp.analytic.AnalyticRows;
import dev.phaselock.dsp.groups.Resampler;
import dev.phaselock.dsp.groups.Stretch;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.Stage;
import dev.phaselock.schemas.Flags;
import dev.phaselock.schemas.Floats;
import dev.phaselock.schemas.avro.MemberSpan;

/** Sends one recording's analytic signal to one of its subject's groups. */
final class MemberStage implements Stage {
  private static final Stretch END =
      new Stretch(0, 0, false, new float[0], new float[0], new boolean[0]);

  private final Group group;
  private final AnalyticDesign filters;
  private final Layout layout;
  private final Output output;
  private final Resampler resampler;

  MemberStage(Group group, AnalyticDesign filters, Layout layout, Output output) {
    this.group = group;
    this.filters = filters;
    this.layout = layout;
    this.output = output;
    long offsetUs = group.offsetUs(layout.subject());
    resampler =
        new Resampler(
            group.design(),
            filters,
            group.channels().stream().mapToInt(layout::lead).toArray(),
            sample -> output.timeUs(sample) + offsetUs,
            this::send);
  }

  private void send(Stretch stretch) {
    output.emit(
        new MemberSpan(
            group.name(),
            layout.subject(),
            layout.recording(),
            stretch.firstRow(),
            stretch.fresh(),
            Floats.of(stretch.phasors()),
            Floats.of(stretch.amplitudeUv()),
            Flags.of(stretch.settled())));
  }

  @Override
  public void analytic(AnalyticRows rows) {
    if (rows.design().band().equals(group.band())) {
      resampler.add(rows);
    }
  }

  @Override
  public void endSegment() {
    resampler.endSegment();
  }

  @Override
  public void endRecording() {
    send(END);
  }

  @Override
  public long reachSamples() {
    return filters.maxDelaySamples();
  }

  @Override
  public void save(StateWriter out) {
    resampler.save(out);
  }

  @Override
  public void restore(StateReader in) {
    resampler.restore(in);
  }
}
