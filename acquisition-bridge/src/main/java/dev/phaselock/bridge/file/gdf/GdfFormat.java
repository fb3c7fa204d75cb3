package dev.phaselock.bridge.file.gdf;

import dev.phaselock.bridge.file.Contents;
import dev.phaselock.bridge.file.Format;
import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.RecordLayout;
import dev.phaselock.bridge.file.RecordLayout.Field;
import dev.phaselock.bridge.file.Rows;
import dev.phaselock.bridge.file.Signal;
import dev.phaselock.bridge.file.Timeline;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** Reads GDF. An event becomes a marker whose text is its code in decimal. */
public final class GdfFormat implements Format {
  private static final int TABLE_HEAD_BYTES = 8;

  /** The start of a new segment, after a break. */
  private static final int NEW_SEGMENT = 0x7FFE;

  @Override
  public List<String> extensions() {
    return List.of("gdf");
  }

  @Override
  public boolean hasMagic(String start) {
    return start.matches("(?s)GDF \\d\\.\\d.*");
  }

  @Override
  public Contents read(Input input) throws IOException {
    GdfHeader header = new GdfHeader(input);
    List<Signal> signals = new ArrayList<>();
    List<Field> fields = new ArrayList<>();
    long recordBytes = 0;
    for (int i = 0; i < header.signals(); i++) {
      Field field = header.field(i, recordBytes);
      recordBytes += field.bytes();
      fields.add(field);
      double rateHz = header.rateHz(field.count());
      signals.add(new Signal(header.label(i), "", header.unit(i), rateHz, field.problem()));
    }
    long dataBytes = input.bytes().size() - header.bytes();
    long records = RecordLayout.wholeRecords(input, dataBytes, recordBytes, header.records());
    return new GdfContents(
        input,
        header,
        signals,
        new RecordLayout(
            input.bytes(), header.bytes(), recordBytes, records, ByteOrder.LITTLE_ENDIAN, fields));
  }

  private record GdfContents(
      Input input, GdfHeader header, List<Signal> signals, RecordLayout layout)
      implements Contents {

    @Override
    public String format() {
      return header.name();
    }

    @Override
    public Timeline timeline(double rateHz) throws IOException {
      Timeline timeline = new Timeline(input, rateHz);
      timeline.startAtLocal(header.start());
      timeline.add(0, Math.round(rateHz / header.rateHz(1)) * layout.records(), 0);
      long table = layout.start() + layout.records() * layout.recordBytes();
      if (layout.records() == header.records()
          && table + TABLE_HEAD_BYTES <= layout.file().size()) {
        readEvents(timeline, table, rateHz);
      }
      return timeline;
    }

    /** The table holds all positions, then all codes and, in mode 3, channels and durations. */
    private void readEvents(Timeline timeline, long table, double rateHz) throws IOException {
      ByteBuffer head = layout.file().read(table, TABLE_HEAD_BYTES);
      int mode = head.get(0);
      boolean old = header.version() < 1.94;
      long count = old ? Integer.toUnsignedLong(head.getInt(4)) : head.getInt(0) >>> 8;
      double eventHz = old ? (double) (head.getInt(0) >>> 8) : head.getFloat(4);
      boolean durations = (mode & 2) != 0;
      long bytes = count * (durations ? 12 : 6);
      if (count == 0) {
        return;
      }
      if ((mode & ~6) != 1 || bytes > layout.file().size() - table - TABLE_HEAD_BYTES) {
        input.warn(
            "the table of events at byte " + table + " is damaged or cut short, and left out");
        return;
      }
      timeline.expectMarkers(count);
      ByteBuffer events = layout.file().read(table + TABLE_HEAD_BYTES, (int) bytes);
      double scale = samplesPerTick(eventHz, rateHz);
      for (int i = 0, n = (int) count; i < n; i++) {
        long position = Integer.toUnsignedLong(events.getInt(4 * i)) - 1;
        long duration = durations ? Integer.toUnsignedLong(events.getInt(8 * n + 4 * i)) : 0;
        int code = events.getChar(4 * n + 2 * i);
        timeline.mark(position * scale, duration * scale, Integer.toString(code));
        if (code == NEW_SEGMENT) {
          timeline.pauseBefore(Math.round(position * scale));
        }
      }
    }

    /** Events count at the highest rate, unless the table has its own. That one is rounded. */
    private double samplesPerTick(double eventHz, double rateHz) {
      double highestHz = signals.stream().mapToDouble(Signal::rateHz).max().orElseThrow();
      return rateHz / (eventHz > 0 && Math.abs(eventHz - highestHz) >= 1 ? eventHz : highestHz);
    }

    @Override
    public Rows rows(int[] chosen, double[] factors) {
      return layout.rows(chosen, factors);
    }
  }
}
