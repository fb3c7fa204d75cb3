package dev.phaselock.jobs.analytic;

import dev.phaselock.dsp.analytic.AnalyticDesign;
import dev.phaselock.dsp.analytic.AnalyticRows;
import dev.phaselock.dsp.analytic.AnalyticStream;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.Stage;
import dev.phaselock.schemas.Flags;
import dev.phaselock.schemas.Floats;
import dev.phaselock.schemas.avro.AnalyticSpan;

/** Shares one band's analytic signal with the later stages, and emits it if that is wanted. */
final class AnalyticStage implements Stage {
  private static final int MAX_RECORD_VALUES = 1 << 16;

  private final AnalyticDesign design;
  private final boolean emit;
  private final Layout layout;
  private final Output output;
  private final AnalyticStream stream;
  private final MainsEvents mains;

  /** Whether the notch's effects are still to be reported. It is saved only if there is a notch. */
  private boolean notchIsNew;

  AnalyticStage(AnalyticDesign design, boolean emit, Layout layout, Output output) {
    this.design = design;
    this.emit = emit;
    this.layout = layout;
    this.output = output;
    mains = new MainsEvents(design, output);
    stream = new AnalyticStream(design, layout.leads().size(), emit, this::deliver, mains::jumped);
    notchIsNew = !design.notched().isEmpty();
  }

  private void deliver(AnalyticRows rows) {
    int most = MAX_RECORD_VALUES / rows.leads();
    for (int from = 0; emit && from < rows.count(); from += most) {
      emit(rows, from, Math.min(rows.count(), from + most));
    }
    output.share(rows);
  }

  private void emit(AnalyticRows rows, int from, int to) {
    boolean[] settled = new boolean[(to - from) * rows.leads()];
    for (int n = from; n < to; n++) {
      System.arraycopy(
          rows.settled(), n * rows.width(), settled, (n - from) * rows.leads(), rows.leads());
    }
    output.emit(
        new AnalyticSpan(
            layout.subject(),
            layout.recording(),
            rows.sample(from),
            output.timeUs(rows.sample(from)),
            layout.rateHz(),
            layout.leads(),
            design.band().name(),
            design.step(),
            Floats.of(rows.phaseDeg(from, to)),
            Floats.of(rows.unpadded(rows.amplitudeUv(), from, to)),
            Floats.of(rows.unpadded(rows.frequencyHz(), from, to)),
            Floats.of(rows.unpadded(rows.reliability(), from, to)),
            Flags.of(settled)));
  }

  @Override
  public void samples(Samples samples) {
    if (notchIsNew) {
      notchIsNew = false;
      mains.started(samples.firstSample());
    }
    stream.add(samples);
  }

  @Override
  public void mains(long sample, double frequencyHz) {
    mains.found(sample, frequencyHz);
  }

  @Override
  public void endSegment() {
    stream.endSegment();
  }

  @Override
  public long reachSamples() {
    return design.maxDelaySamples();
  }

  @Override
  public void save(StateWriter out) {
    stream.save(out);
    if (!design.notched().isEmpty()) {
      out.putBoolean(notchIsNew);
    }
  }

  @Override
  public void restore(StateReader in) {
    stream.restore(in);
    notchIsNew = !design.notched().isEmpty() && in.getBoolean();
  }
}
