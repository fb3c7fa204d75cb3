package dev.phaselock.jobs.summary;

import dev.phaselock.dsp.analytic.AnalyticDesign;
import dev.phaselock.dsp.locking.PlvDesign;
import dev.phaselock.dsp.locking.PlvReading;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.dsp.summary.Summary;
import dev.phaselock.dsp.summary.SummaryDesign;
import dev.phaselock.jobs.locking.PlvFeature;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.Stage;
import dev.phaselock.schemas.avro.PlvSummary;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Summarizes one recording's windows, and emits a record for each band and label at its end. */
final class SummaryStage implements Stage, PlvFeature.Listener {
  private final Map<String, SummaryDesign> designs;
  private final Map<String, Summary> summaries = new LinkedHashMap<>();
  private final List<String> names;
  private final Layout layout;
  private final Output output;
  private final boolean[] present;
  private long endSample;

  SummaryStage(
      Map<String, SummaryDesign> designs, List<String> names, Layout layout, Output output) {
    this.designs = designs;
    this.names = names;
    this.layout = layout;
    this.output = output;
    designs.forEach((band, design) -> summaries.put(band, new Summary(design)));
    present = new boolean[names.size()];
    Arrays.fill(present, true);
  }

  @Override
  public void window(
      AnalyticDesign filters,
      PlvDesign design,
      List<String> leads,
      String label,
      PlvReading reading) {
    Objects.requireNonNull(summaries.get(filters.band().name())).add(label, reading, present);
  }

  @Override
  public void samples(Samples samples) {
    endSample = samples.endSample();
  }

  @Override
  public void endSegment() {}

  @Override
  public void endRecording() {
    designs.forEach(
        (band, design) ->
            new SummaryRecords(design, band, names)
                .write(
                    Objects.requireNonNull(summaries.get(band)).finish(),
                    (reading, members) -> {
                      PlvSummary record = new PlvSummary();
                      record.setSubject(layout.subject());
                      record.setRecording(layout.recording());
                      record.setStartSample(reading.firstSample());
                      return record;
                    },
                    output::emit,
                    this::event));
  }

  private void event(EventKind kind, String detail) {
    output.event(kind, endSample, 0, "", detail);
  }

  @Override
  public long reachSamples() {
    return 0;
  }

  @Override
  public void save(StateWriter out) {
    out.putLong(endSample);
    summaries.values().forEach(summary -> out.putSection(Summary.STATE_VERSION, summary::save));
  }

  @Override
  public void restore(StateReader in) {
    endSample = in.getLong();
    summaries.values().forEach(summary -> summary.restore(in.getSection()));
  }
}
