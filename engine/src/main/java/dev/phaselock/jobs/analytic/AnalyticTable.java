package dev.phaselock.jobs.analytic;

import dev.phaselock.jobs.output.Cells;
import dev.phaselock.jobs.output.Table;
import dev.phaselock.schemas.avro.AnalyticSpan;
import java.util.List;

/** The rows of {@code analytic}. */
record AnalyticTable(AnalyticSpan span) implements Table {
  @Override
  public List<Column> columns() {
    return Column.ofRecording(
        Column.of(Type.TEXT, "channel", "band"),
        Column.of(Type.INTEGER, "sample"),
        Column.of(Type.REAL, "time_s"),
        Column.of(Type.VALUE, "phase_deg", "amplitude_uv", "frequency_hz", "reliability"),
        Column.of(Type.FLAG, "settled"));
  }

  @Override
  public int steps() {
    return span.getPhaseDeg().size() / span.getChannels().size();
  }

  @Override
  public int samplesPerStep() {
    return span.getStep();
  }

  @Override
  public void write(int step, Cells cells) {
    long sample = span.getFirstSample() + (long) step * span.getStep();
    int i = step * span.getChannels().size();
    for (String channel : span.getChannels()) {
      cells.text(span.getSubject());
      cells.text(span.getRecording());
      cells.text(channel);
      cells.text(span.getBand());
      cells.integer(sample);
      cells.real(sample / span.getRateHz());
      cells.value(span.getPhaseDeg().get(i));
      cells.value(span.getAmplitudeUv().get(i));
      cells.value(span.getFrequencyHz().get(i));
      cells.value(span.getReliability().get(i));
      cells.flag(span.getSettled().get(i++));
      cells.endRow();
    }
  }
}
