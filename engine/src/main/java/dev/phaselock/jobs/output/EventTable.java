package dev.phaselock.jobs.output;

import dev.phaselock.schemas.avro.Event;
import java.util.List;

/** The row of one event. */
record EventTable(Event event) implements Table {
  @Override
  public List<Column> columns() {
    return Column.ofRecording(
        Column.of(Type.TEXT, "kind"),
        Column.of(Type.INTEGER, "sample", "length"),
        Column.of(Type.TEXT, "channel", "detail"));
  }

  @Override
  public void write(int step, Cells cells) {
    cells.text(event.getSubject());
    cells.text(event.getRecording());
    cells.text(event.getKind());
    cells.integer(event.getSample());
    cells.integer(event.getLength());
    cells.text(event.getChannel());
    cells.text(event.getDetail());
    cells.endRow();
  }
}
