package dev.phaselock.jobs.comb;

import dev.phaselock.jobs.output.Cells;
import dev.phaselock.jobs.output.Table;
import dev.phaselock.schemas.avro.CombSpan;
import java.util.List;

/** The rows of {@code comb}. */
record CombTable(CombSpan span) implements Table {
  @Override
  public List<Column> columns() {
    return Column.ofRecording(
        Column.of(Type.TEXT, "channel"),
        Column.of(Type.REAL, "frequency_hz"),
        Column.of(Type.INTEGER, "sample"),
        Column.of(Type.REAL, "time_s"),
        Column.of(Type.VALUE, "value_uv"),
        Column.of(Type.FLAG, "settled"));
  }

  @Override
  public int steps() {
    return span.getValueUv().size() / span.getChannels().size();
  }

  @Override
  public void write(int step, Cells cells) {
    long sample = span.getFirstSample() + step;
    int i = step * span.getChannels().size();
    for (String channel : span.getChannels()) {
      cells.text(span.getSubject());
      cells.text(span.getRecording());
      cells.text(channel);
      cells.real(span.getFrequencyHz());
      cells.integer(sample);
      cells.real(sample / span.getRateHz());
      cells.value(span.getValueUv().get(i));
      cells.flag(span.getSettled().get(i++));
      cells.endRow();
    }
  }
}
