package dev.phaselock.bridge.file.delimited;

import dev.phaselock.bridge.file.Bytes;
import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.text.Cells;
import dev.phaselock.bridge.text.Decimals;
import dev.phaselock.bridge.text.TextFiles;
import dev.phaselock.schemas.Limits;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** Turns a file with a named row for each channel, as EEGLAB exports it, into one with columns. */
final class ChannelRows {
  private static final int HEAD_BYTES = 1 << 16;
  private static final int LEAST_SAMPLES = 32;
  private static final int LONGEST_CELL = 1000;

  /** Times that step by more are milliseconds, as EEGLAB writes them unless told otherwise. */
  private static final double LONGEST_STEP_SECONDS = 0.05;

  private final Input input;
  private final Bytes file;
  private final char delimiter;

  private ChannelRows(Input input, Bytes file, char delimiter) {
    this.input = input;
    this.file = file;
    this.delimiter = delimiter;
  }

  /** The text with a row for each sample: the file itself, unless it is laid out the other way. */
  static Bytes upright(Input input) throws IOException {
    Bytes file = input.bytes();
    byte[] head = file.read(0, (int) Math.min(HEAD_BYTES, file.size())).array();
    Charset wide = TextFiles.utf16(head);
    List<String> lines =
        new String(head, wide == null ? StandardCharsets.ISO_8859_1 : wide)
            .lines()
            .filter(line -> !Dialect.isBlank(line))
            .limit(2)
            .toList();
    for (char delimiter : new char[] {'\t', ';', ','}) {
      if (!lines.isEmpty()
          && isChannel(lines.get(0), delimiter)
          && (lines.size() == 1 || isName(Cells.split(lines.get(1), delimiter).get(0)))) {
        Bytes narrow = wide == null ? file : file.temporary(out -> narrow(file, wide, out));
        return new ChannelRows(input, narrow, delimiter)
            .turned(Cells.split(lines.get(0), delimiter));
      }
    }
    return file;
  }

  private static void narrow(Bytes file, Charset wide, FileChannel out) throws IOException {
    Writer text = Channels.newWriter(out, StandardCharsets.UTF_8);
    new InputStreamReader(file.stream(0), wide).transferTo(text);
    text.flush();
  }

  /** A name, and then many numbers. The last may be cut off. */
  private static boolean isChannel(String line, char delimiter) {
    List<String> cells = Cells.split(line, delimiter);
    return cells.size() > LEAST_SAMPLES
        && isName(cells.get(0))
        && cells.subList(1, cells.size() - 1).stream().allMatch(Dialect::isValue);
  }

  private static boolean isName(String cell) {
    return !NumberStyle.isNumber(cell) && !TimeColumn.isClock(cell);
  }

  /** A table whose channels are numbered, and whose rows are labelled, has more rows than these. */
  private Bytes turned(List<String> firstRow) throws IOException {
    List<Long> starts = lineStarts(Math.min(Limits.MAX_CHANNELS, firstRow.size() - 2));
    if (starts.isEmpty()) {
      return file;
    }
    List<InputStream> rows =
        starts.stream().<InputStream>map(at -> new BufferedInputStream(file.stream(at))).toList();
    double step =
        Decimals.parse(firstRow.get(2).replace(',', '.'))
            - Decimals.parse(firstRow.get(1).replace(',', '.'));
    input.warn("each row is read as a channel");
    return file.temporary(out -> write(rows, step >= LONGEST_STEP_SECONDS, out));
  }

  /** Where each line with text starts, or nothing if there are more than so many. */
  private List<Long> lineStarts(int most) throws IOException {
    List<Long> starts = new ArrayList<>();
    InputStream in = file.stream(0);
    byte[] bytes = new byte[HEAD_BYTES];
    long start = 0;
    long position = 0;
    for (int count;
        (count = in.readNBytes(bytes, 0, bytes.length)) > 0 && starts.size() <= most; ) {
      for (int i = 0; i < count; i++, position++) {
        if (bytes[i] == '\n' || bytes[i] == '\r') {
          start = position + 1;
        } else if (start >= 0 && (bytes[i] & 0xff) > ' ' && bytes[i] != delimiter) {
          starts.add(start);
          start = -1;
        }
      }
    }
    return starts.size() > most ? List.of() : starts;
  }

  private void write(List<InputStream> rows, boolean milliseconds, FileChannel out)
      throws IOException {
    StringBuilder text = new StringBuilder();
    long position = 0;
    int ended = 0;
    for (long column = 1; ended == 0; column++) {
      for (int r = 0; r < rows.size(); r++) {
        int from = text.length();
        ended += copyCell(rows.get(r), text) ? 0 : 1;
        if (column == 1 && r == 0 && text.substring(from).matches("(?i)\\W*(time)?\\W*")) {
          text.replace(from, text.length(), milliseconds ? "Time (ms)" : "Time");
        }
        text.append(r + 1 < rows.size() ? delimiter : '\n');
      }
      if (ended > 0 && ended < rows.size()) {
        throw input.error(
            "some of its rows end at column " + column + ", and others go on; export it again");
      }
      if (ended > 0 || text.length() > HEAD_BYTES) {
        Bytes.write(
            out, ByteBuffer.wrap(text.toString().getBytes(StandardCharsets.ISO_8859_1)), position);
        position += text.length();
        text.setLength(0);
      }
    }
  }

  /** Returns whether the row has another cell. */
  private boolean copyCell(InputStream row, StringBuilder text) throws IOException {
    for (int length = 0; length < LONGEST_CELL; length++) {
      int next = row.read();
      if (next == delimiter || endsRow(next)) {
        row.mark(1);
        boolean more = next == delimiter && !endsRow(row.read());
        row.reset();
        return more;
      }
      text.append((char) next);
    }
    throw input.error("a cell has more than " + LONGEST_CELL + " characters; export it again");
  }

  private static boolean endsRow(int next) {
    return next < 0 || next == '\n' || next == '\r';
  }
}
