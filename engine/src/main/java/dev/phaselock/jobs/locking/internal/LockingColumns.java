package dev.phaselock.jobs.locking.internal;

import dev.phaselock.dsp.locking.Measure;
import dev.phaselock.jobs.output.Cells;
import dev.phaselock.jobs.output.Table;
import dev.phaselock.jobs.output.Table.Column;
import dev.phaselock.schemas.Floats;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/** The columns from {@code plv} on, whose fields a PLV within and between subjects share. */
public final class LockingColumns {
  private final List<String> trailing = new ArrayList<>(List.of("chance_plv"));
  private final float[] plv;
  private final float[] phaseDiffDeg;
  private final List<float[]> trailingValues;

  public LockingColumns(SpecificRecord window) {
    for (Measure measure : Measure.values()) {
      String name = measure.column();
      if (window.getSchema().getField(name) != null && field(window, name).length > 0) {
        trailing.add(name);
      }
    }
    plv = field(window, "plv");
    phaseDiffDeg = field(window, "phase_diff_deg");
    trailingValues = trailing.stream().map(name -> field(window, name)).toList();
  }

  @SuppressWarnings("unchecked") // Both schemas declare these fields as arrays of floats.
  private static float[] field(SpecificRecord window, String name) {
    return Floats.array((List<Float>) window.get(window.getSchema().getField(name).pos()));
  }

  public List<Column> columns() {
    return Column.joined(
        Column.of(Table.Type.VALUE, "plv", "phase_diff_deg"),
        Column.of(Table.Type.FLAG, "settled"),
        Column.of(Table.Type.VALUE, trailing.toArray(String[]::new)));
  }

  /** Ends a pair's row. */
  public void write(int pair, boolean settled, Cells cells) {
    writeValues(pair, settled, cells);
    cells.endRow();
  }

  /** Leaves the row open for further columns. */
  public void writeValues(int pair, boolean settled, Cells cells) {
    cells.value(plv[pair]);
    cells.value(phaseDiffDeg[pair]);
    cells.flag(settled);
    for (float[] values : trailingValues) {
      cells.value(values[pair]);
    }
  }
}
