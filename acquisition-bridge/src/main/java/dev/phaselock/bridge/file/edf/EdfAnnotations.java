package dev.phaselock.bridge.file.edf;

import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.RecordLayout;
import dev.phaselock.bridge.file.RecordLayout.Field;
import dev.phaselock.bridge.file.Timeline;
import dev.phaselock.bridge.text.Decimals;
import dev.phaselock.bridge.text.TextFiles;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Reads the time-stamped annotation lists of EDF+ (section 2.2). The first in each record gives
 * that record's time. An annotation may stand in any record, so all are read before the samples.
 */
final class EdfAnnotations {
  private static final int MAX_BYTES_PER_RECORD = 8 << 20;
  private static final byte DURATION = 21;
  private static final byte END_OF_TEXT = 20;

  /** Time stamps that were rounded to milliseconds make no gap. */
  private static final double ROUNDING_SECONDS = 0.00075;

  private static final Pattern ONSET = Pattern.compile("[+-]\\d+(?:\\.\\d+)?(?:\\x15[\\d.]+)?");

  /** Programs that misread such lists have saved the onset as a text, before the one it is for. */
  private static final Pattern COPIED_ONSET = Pattern.compile("\\+\\d+\\.\\d{6}");

  private record Span(double onset, double duration) {}

  private final Input input;
  private final Timeline timeline;
  private final double rateHz;
  private final long perRecord;
  private final boolean discontinuous;

  /** The time of index 0, by the clock of the present record. */
  private double originSeconds;

  private double copiedOnset = Double.NaN;

  EdfAnnotations(
      Input input, Timeline timeline, double rateHz, long perRecord, boolean discontinuous) {
    this.input = input;
    this.timeline = timeline;
    this.rateHz = rateHz;
    this.perRecord = perRecord;
    this.discontinuous = discontinuous;
  }

  void read(RecordLayout layout, List<Field> fields) throws IOException {
    long longest = fields.stream().mapToLong(Field::bytes).max().orElseThrow();
    if (longest > MAX_BYTES_PER_RECORD) {
      throw input.damaged(
          "a record has more than " + MAX_BYTES_PER_RECORD + " bytes of annotations");
    }
    byte[] bytes = new byte[layout.records() == 0 ? 0 : (int) longest];
    for (long record = 0; record < layout.records(); record++) {
      for (int i = 0; i < fields.size(); i++) {
        int length = (int) fields.get(i).bytes();
        long position = layout.start() + record * layout.recordBytes() + fields.get(i).offset();
        layout.file().read(position, bytes, 0, length);
        if (i == 0) {
          place(record, recordSeconds(bytes, length));
        }
        readLists(bytes, length);
      }
    }
  }

  /** The time of a first list whose first text is empty, else NaN. */
  private static double recordSeconds(byte[] bytes, int length) {
    int end = find(bytes, 0, length, END_OF_TEXT);
    boolean keepsTime = end + 1 < length && (bytes[end + 1] == END_OF_TEXT || bytes[end + 1] == 0);
    return keepsTime ? number(bytes, 0, find(bytes, 0, end, DURATION)) : Double.NaN;
  }

  private void place(long record, double seconds) {
    if (discontinuous && Double.isNaN(seconds)) {
      throw input.damaged("record " + (record + 1) + " has no time, so its gaps cannot be placed");
    }
    if (record == 0 && !Double.isNaN(seconds)) {
      originSeconds = seconds;
    }
    long next = timeline.endSample();
    double expected = originSeconds + next / rateHz;
    double late = seconds - expected;
    if (!(Math.abs(late) > Math.max(0.5 / rateHz, ROUNDING_SECONDS))) {
      timeline.add(next, perRecord, expected);
    } else if (!discontinuous) {
      input.warn(
          "the records' times do not follow each other; the file is marked as continuous, and read so");
      timeline.add(next, perRecord, expected);
    } else {
      long first = Math.max(next, Math.round((seconds - originSeconds) * rateHz));
      if (late < 0) {
        input.warn("the clock steps back at sample " + next + "; the indices go on");
      }
      timeline.add(first, perRecord, seconds);
      originSeconds = seconds - first / rateHz;
    }
  }

  private void readLists(byte[] bytes, int length) {
    for (int from = 0; from < length; from++) {
      if (bytes[from] != 0) {
        int end = find(bytes, from, length, (byte) 0);
        readList(bytes, from, end);
        from = end;
      }
    }
  }

  private void readList(byte[] bytes, int from, int end) {
    int timeEnd = find(bytes, from, end, END_OF_TEXT);
    Span span = span(bytes, from, timeEnd);
    boolean keepsTime = timeEnd + 1 < end && bytes[timeEnd + 1] == END_OF_TEXT;
    for (int at = timeEnd + 1; at < end; ) {
      int textEnd = find(bytes, at, end, END_OF_TEXT);
      if (textEnd > at) {
        String text = TextFiles.field(bytes, at, textEnd - at);
        if (keepsTime && textEnd + 1 < end && ONSET.matcher(text).matches()) {
          // Nihon Kohden leaves out the NUL between lists.
          span = span(bytes, at, textEnd);
        } else {
          warnUnlessUtf8(bytes, at, textEnd);
          annotate(span, text);
        }
      }
      at = textEnd + 1;
    }
  }

  private void annotate(Span span, String text) {
    if (COPIED_ONSET.matcher(text).matches() && Math.floor(Decimals.parse(text)) == span.onset) {
      copiedOnset = Decimals.parse(text);
      return;
    }
    double onset = Math.floor(copiedOnset) == span.onset ? copiedOnset : span.onset;
    copiedOnset = Double.NaN;
    timeline.mark((onset - originSeconds) * rateHz, span.duration * rateHz, text);
  }

  private void warnUnlessUtf8(byte[] bytes, int from, int to) {
    if (!TextFiles.isUtf8(bytes, from, to - from)) {
      input.warn(
          "annotations are not UTF-8, and are read as Windows-1252; if they look wrong, export them as UTF-8");
    }
  }

  private static Span span(byte[] bytes, int from, int to) {
    int onsetEnd = find(bytes, from, to, DURATION);
    return new Span(
        number(bytes, from, onsetEnd), onsetEnd < to ? number(bytes, onsetEnd + 1, to) : 0);
  }

  private static double number(byte[] bytes, int from, int to) {
    return Decimals.parse(TextFiles.field(bytes, from, to - from).replace(',', '.'));
  }

  private static int find(byte[] bytes, int from, int to, byte wanted) {
    int at = from;
    while (at < to && bytes[at] != wanted) {
      at++;
    }
    return at;
  }
}
