package dev.phaselock.bridge.file.brainvision;

import dev.phaselock.bridge.file.Bytes;
import dev.phaselock.bridge.file.FileNames;
import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.Rows;
import dev.phaselock.bridge.file.StoredSamples;
import dev.phaselock.bridge.text.Decimals;
import dev.phaselock.bridge.text.TextFiles;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Samples as text, with a line for each sample or for each channel. A channel's line is as long as
 * the recording, so the text is read word by word.
 */
final class AsciiSamples implements StoredSamples {
  private static final int LONGEST_WORD = 200;

  /** The bytes of those of UTF-8 and UTF-16. */
  private static final String BYTE_ORDER_MARKS = "\u00ef\u00bb\u00bf\u00fe\u00ff";

  private final Input input;
  private final String name;
  private final Bytes file;
  private final double[] resolutions;
  private final boolean vectorized;
  private final long skipColumns;
  private final char mark;

  /** Where the first line starts or, if vectorized, each channel's. */
  private final List<Long> starts = new ArrayList<>();

  private long count;

  AsciiSamples(Input input, Sections header, Path data, double[] resolutions) throws IOException {
    this.input = input;
    this.name = FileNames.name(data);
    this.file = input.bytes(data);
    this.resolutions = resolutions;
    vectorized = BrainVisionFormat.isVectorized(header);
    skipColumns = header.count("SkipColumns");
    mark = header.is("DecimalSymbol", ",", ".") ? ',' : '.';
    measure(header.count("SkipLines"));
  }

  private void measure(long skipLines) throws IOException {
    Words words = new Words(0);
    for (long line = 1; !words.ended; line++) {
      long start = words.position;
      long found = 0;
      while (words.nextInLine() != null) {
        found++;
      }
      if (line > skipLines && found > 0) {
        addLine(line, start, found - skipColumns);
      }
    }
    if (vectorized && starts.size() != resolutions.length) {
      throw input.damaged(
          name + " has " + starts.size() + " lines for " + resolutions.length + " channels");
    }
  }

  private void addLine(long line, long start, long values) {
    long expected =
        !vectorized ? resolutions.length : starts.isEmpty() ? Math.max(1, values) : count;
    if (values != expected) {
      throw input.error(
          "%s:%d has %d values, not %d; check SkipLines and SkipColumns in the header"
              .formatted(name, line, values, expected));
    }
    if (starts.isEmpty() || (vectorized && starts.size() <= resolutions.length)) {
      starts.add(start);
    }
    count = vectorized ? values : count + 1;
  }

  @Override
  public long count() {
    return count;
  }

  @Override
  public Rows rows(int[] signals, double[] factors) throws IOException {
    List<Words> cursors = new ArrayList<>();
    for (long start : starts) {
      cursors.add(new Words(start));
    }
    double[] row = new double[resolutions.length];
    return values -> {
      for (int at = 0; at < values.length; at += signals.length) {
        for (int c = 0; c < row.length; c++) {
          row[c] = cursors.get(vectorized ? c : 0).nextValue();
        }
        for (int c = 0; c < signals.length; c++) {
          values[at + c] = (float) (row[signals[c]] * resolutions[signals[c]] * factors[c]);
        }
      }
    };
  }

  private final class Words {
    private final InputStream in;
    private final byte[] buffer = new byte[4096];
    private final byte[] word = new byte[LONGEST_WORD];
    private int at;
    private int end;
    private long position;
    private long column;
    private int previous;
    private boolean lineEnded;
    private boolean ended;

    Words(long start) {
      in = file.stream(start);
      position = start;
    }

    double nextValue() throws IOException {
      String text = nextInLine();
      while (text == null || column <= skipColumns) {
        if (text == null && ended) {
          throw new EOFException();
        }
        text = nextInLine();
      }
      double value = Decimals.parse(text, mark);
      if (Double.isNaN(value) && !text.equalsIgnoreCase("nan")) {
        throw input.error(
            "%s has '%s' before byte %d, which is no number; check DecimalSymbol in the header"
                .formatted(name, text, position));
      }
      return value;
    }

    /** The next word, or null once at the end of each line. */
    @Nullable String nextInLine() throws IOException {
      int length = 0;
      while (!lineEnded) {
        int c = read();
        // UTF-16 pads digits with zeros.
        if (c == 0 || (position <= 3 && BYTE_ORDER_MARKS.indexOf(c) >= 0)) {
          continue;
        }
        lineEnded = c < 0 || c == '\r' || (c == '\n' && previous != '\r');
        previous = c;
        if (c > ' ' && length < LONGEST_WORD) {
          word[length++] = (byte) c;
        } else if (c <= ' ' && length > 0) {
          column++;
          return TextFiles.field(word, 0, length);
        }
      }
      lineEnded = false;
      column = 0;
      return null;
    }

    private int read() throws IOException {
      if (at >= end) {
        at = 0;
        end = in.read(buffer);
        ended = end < 0;
      }
      position += ended ? 0 : 1;
      return ended ? -1 : buffer[at++] & 0xff;
    }
  }
}
