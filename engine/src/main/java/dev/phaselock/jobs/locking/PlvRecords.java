package dev.phaselock.jobs.locking;

import dev.phaselock.dsp.analytic.AnalyticDesign;
import dev.phaselock.dsp.analytic.AnalyticRows;
import dev.phaselock.dsp.locking.Measure;
import dev.phaselock.dsp.locking.Pairs;
import dev.phaselock.dsp.locking.PlvDesign;
import dev.phaselock.dsp.locking.PlvReading;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.schemas.Flags;
import dev.phaselock.schemas.Floats;
import dev.phaselock.schemas.avro.PlvWindow;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns one recording's readings of one band into records. */
record PlvRecords(
    Layout layout,
    List<String> names,
    AnalyticDesign filters,
    Pairs pairs,
    Output output,
    PlvFeature.@Nullable Listener listener) {

  boolean concern(AnalyticRows rows) {
    return rows.design().band().equals(filters.band());
  }

  void event(EventKind kind, long sample, long length, String detail) {
    if (listener == null) {
      output.event(kind, sample, length, "", detail);
    }
  }

  void emit(PlvDesign design, PlvReading reading, long timeUs, String label) {
    if (listener != null) {
      listener.window(filters, design, names, label, reading);
      return;
    }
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
            Floats.of(reading.measure(Measure.COHERENCE)),
            Floats.of(reading.measure(Measure.WPLI_DEBIASED)),
            Floats.of(reading.measure(Measure.ENVELOPE_CORR)),
            Floats.of(reading.measure(Measure.ENVELOPE_CORR_ORTH)),
            Floats.of(reading.measure(Measure.CCORR)),
            Floats.of(reading.measure(Measure.ACCORR))));
  }
}
