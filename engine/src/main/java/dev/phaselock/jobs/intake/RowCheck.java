package dev.phaselock.jobs.intake;

import dev.phaselock.dsp.analytic.AnalyticRows;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.jobs.stage.Output;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;

/** One section's output, which notes whether any row has passed, and any settled one. */
final class RowCheck implements Output {
  private final Output output;

  /** For each band with rows, whether one was settled. Records without a band count under "". */
  private final Map<String, Boolean> settled = new TreeMap<>();

  private boolean explained;

  RowCheck(Output output) {
    this.output = output;
  }

  boolean hasRows() {
    return !settled.isEmpty();
  }

  List<String> unsettledBands() {
    return settled.keySet().stream().filter(band -> !settled.getOrDefault(band, true)).toList();
  }

  /** Whether the section has itself said why it has no rows. */
  boolean isExplained() {
    return explained;
  }

  @Override
  public void emit(SpecificRecord record) {
    Schema.Field field = record.getSchema().getField("band");
    String band = field == null ? "" : record.get(field.pos()).toString();
    if (!settled.getOrDefault(band, false)) {
      Schema.Field flags = record.getSchema().getField("settled");
      Object value = flags == null ? true : record.get(flags.pos());
      settled.put(band, value instanceof List<?> list ? list.contains(true) : value.equals(true));
    }
    output.emit(record);
  }

  /** Rows that only other sections take are rows too. Those sections tell if they are unsettled. */
  @Override
  public void share(AnalyticRows rows) {
    settled.put("", true);
    output.share(rows);
  }

  @Override
  public void event(EventKind kind, long sample, long length, String channel, String detail) {
    explained |= kind == EventKind.NO_ROWS;
    output.event(kind, sample, length, channel, detail);
  }

  @Override
  public long timeUs(long sample) {
    return output.timeUs(sample);
  }

  void save(StateWriter out) {
    out.putBoolean(explained);
    out.putStrings(List.copyOf(settled.keySet()));
    out.putStrings(unsettledBands());
  }

  void restore(StateReader in) {
    explained = in.getBoolean();
    in.getStrings().forEach(band -> settled.put(band, true));
    in.getStrings().forEach(band -> settled.put(band, false));
  }
}
