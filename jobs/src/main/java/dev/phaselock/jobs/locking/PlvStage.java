package dev.phaselock.jobs.locking;

import dev.phaselock.dsp.analytic.AnalyticDesign;
import dev.phaselock.dsp.analytic.AnalyticRows;
import dev.phaselock.dsp.locking.PlvMeter;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.Stage;
import dev.phaselock.schemas.Flags;
import dev.phaselock.schemas.Floats;
import dev.phaselock.schemas.avro.PlvWindow;
import java.util.List;

/** Emits one record for each window of one band. */
final class PlvStage implements Stage {
  private final PlvMeter.Design design;
  private final AnalyticDesign filters;
  private final List<String> names;
  private final Layout layout;
  private final Output output;
  private final PlvMeter meter;

  PlvStage(
      PlvMeter.Design design,
      AnalyticDesign filters,
      List<String> names,
      Layout layout,
      Output output) {
    this.design = design;
    this.filters = filters;
    this.names = names;
    this.layout = layout;
    this.output = output;
    meter = new PlvMeter(design, this::emit);
  }

  private void emit(PlvMeter.Reading reading) {
    output.emit(
        new PlvWindow(
            layout.subject(),
            layout.recording(),
            reading.startSample(),
            output.timeUs(reading.startSample()),
            layout.rateHz(),
            names,
            filters.band().name(),
            reading.length(),
            "",
            design.pairs().listed(),
            Flags.of(reading.settled()),
            Floats.of(reading.plv()),
            Floats.of(reading.phaseDiffDeg()),
            List.of(),
            List.of(),
            List.of(),
            List.of(),
            List.of()));
  }

  @Override
  public void analytic(AnalyticRows rows) {
    if (rows.design().band().equals(filters.band())) {
      meter.add(rows);
    }
  }

  @Override
  public void endSegment() {
    meter.endSegment();
  }

  @Override
  public long reachSamples() {
    return filters.maxDelaySamples() + design.window();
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
