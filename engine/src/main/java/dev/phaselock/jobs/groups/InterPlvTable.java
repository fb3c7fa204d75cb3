package dev.phaselock.jobs.groups;

import dev.phaselock.dsp.groups.MemberPairs;
import dev.phaselock.jobs.locking.internal.LockingColumns;
import dev.phaselock.jobs.output.Cells;
import dev.phaselock.jobs.output.Table;
import dev.phaselock.schemas.avro.InterPlvWindow;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** The rows of {@code inter-plv}. */
record InterPlvTable(InterPlvWindow window) implements Table {
  /** Always six decimals, so that the texts sort by time and parse with one format. */
  private static final DateTimeFormatter ISO =
      new DateTimeFormatterBuilder().appendInstant(6).toFormatter();

  @Override
  public List<Column> columns() {
    return Column.joined(
        Column.of(Type.TEXT, "group", "band", "subject_a", "channel_a", "subject_b", "channel_b"),
        Column.of(Type.TEXT, "start_time"),
        new LockingColumns(window).columns(),
        Column.of(Type.TEXT, "label", "recording_a", "recording_b"));
  }

  @Override
  public void write(int step, Cells cells) {
    LockingColumns values = new LockingColumns(window);
    String start = ISO.format(Instant.EPOCH.plus(window.getTimeUs(), ChronoUnit.MICROS));
    int channels = window.getChannels().size();
    new MemberPairs(window.getSubjects().size(), channels, window.getAllChannelPairs())
        .forEach(
            (pair, a, b) -> {
              cells.text(window.getGroup());
              cells.text(window.getBand());
              cells.text(window.getSubjects().get(a / channels));
              cells.text(window.getChannels().get(a % channels));
              cells.text(window.getSubjects().get(b / channels));
              cells.text(window.getChannels().get(b % channels));
              cells.text(start);
              values.writeValues(
                  pair, window.getSettled().get(a) && window.getSettled().get(b), cells);
              cells.text(window.getLabel());
              cells.text(recording(a / channels));
              cells.text(recording(b / channels));
              cells.endRow();
            });
  }

  /** Records of the first release name none. */
  private String recording(int member) {
    return window.getRecordings().isEmpty() ? "" : window.getRecordings().get(member);
  }
}
