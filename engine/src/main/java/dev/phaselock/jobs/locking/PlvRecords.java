package dev.phaselock.jobs.locking;

import dev.phaselock.dsp.analytic.AnalyticDesign;
import dev.phaselock.dsp.analytic.AnalyticRows;
import dev.phaselock.dsp.locking.Measure;
import dev.phaselock.dsp.locking.Pairs;
import dev.phaselock.dsp.locking.PlvReading;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.schemas.Flags;
import dev.phaselock.schemas.Floats;
import dev.phaselock.schemas.avro.PlvWindow;
import java.util.List;

/** Turns one recording's readings of one band into records. */
record PlvRecords(
    Layout layout, List<String> names, AnalyticDesign filters, Pairs pairs, Output output) {

  boolean concern(AnalyticRows rows) {
    return rows.design().band().equals(filters.band());
  }

  void emit(PlvReading reading, long timeUs, String label) {
    output.emit(
        new PlvWindow(
            layout.subject(),
            layout.recording(),
            reading.startSample(),
            timeUs,
            layout.rateHz(),
            names,
            filters.band().name(),
            reading.length(),
            label,
            pairs.listed(),
            Flags.of(reading.settled()),
            Floats.of(reading.plv()),
            Floats.of(reading.phaseDiffDeg()),
            Floats.of(reading.chancePlv()),
            Floats.of(reading.measure(Measure.CIPLV)),
            Floats.of(reading.measure(Measure.PLI)),
            Floats.of(reading.measure(Measure.WPLI)),
            Floats.of(reading.measure(Measure.COHERENCE))));
  }
}
