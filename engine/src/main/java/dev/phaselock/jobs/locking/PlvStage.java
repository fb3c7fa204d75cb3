package dev.phaselock.jobs.locking;

import dev.phaselock.dsp.analytic.AnalyticRows;
import dev.phaselock.dsp.locking.PhasorRows;
import dev.phaselock.dsp.locking.PlvDesign;
import dev.phaselock.dsp.locking.PlvMeter;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.stage.Stage;

/** Emits one record for each sliding window of one band. */
final class PlvStage implements Stage {
  private final PlvDesign design;
  private final long window;
  private final PlvRecords records;
  private final PlvMeter meter;

  PlvStage(PlvDesign design, long window, long hop, PlvRecords records) {
    this.design = design;
    this.window = window;
    this.records = records;
    meter = new PlvMeter(design, window, hop, false);
  }

  @Override
  public void analytic(AnalyticRows rows) {
    if (records.concern(rows)) {
      meter.add(
          PhasorRows.of(rows),
          rows.segmentStart(),
          rows.coveredUntil(),
          reading ->
              records.emit(design, reading, records.output().timeUs(reading.startSample()), ""));
    }
  }

  @Override
  public void endSegment() {
    meter.endSegment();
  }

  @Override
  public long reachSamples() {
    return records.filters().maxDelaySamples() + window;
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
