package dev.phaselock.jobs.phase;

import dev.phaselock.dsp.phase.PhaseDesign;
import dev.phaselock.dsp.phase.PhaseMeter;
import dev.phaselock.dsp.phase.PhaseReading;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.Stage;
import dev.phaselock.schemas.Floats;
import dev.phaselock.schemas.avro.PhaseWindow;

/** Emits one record for each window. */
final class PhaseStage implements Stage {
  private final PhaseDesign.Spec spec;
  private final PhaseDesign design;
  private final Layout layout;
  private final Output output;
  private final PhaseMeter meter;

  PhaseStage(PhaseDesign.Spec spec, PhaseDesign design, Layout layout, Output output) {
    this.spec = spec;
    this.design = design;
    this.layout = layout;
    this.output = output;
    meter = design.meter(layout.leads().size(), this::emit);
  }

  private void emit(PhaseReading reading) {
    output.emit(
        new PhaseWindow(
            layout.subject(),
            layout.recording(),
            reading.centre(),
            output.timeUs(reading.centre()),
            layout.rateHz(),
            layout.leads(),
            spec.frequenciesHz(),
            Floats.of(reading.phaseDeg()),
            Floats.of(reading.amplitudeUv()),
            Floats.of(reading.lockedPhaseDeg()),
            Floats.of(reading.peakHz())));
  }

  @Override
  public void samples(Samples samples) {
    meter.add(samples);
  }

  @Override
  public void endSegment() {
    meter.endSegment();
  }

  @Override
  public long reachSamples() {
    return design.halfWindow();
  }

  @Override
  public void save(StateWriter out) {
    meter.save(out);
  }

  @Override
  public void restore(StateReader in) {
    meter.restore(in);
  }
}
