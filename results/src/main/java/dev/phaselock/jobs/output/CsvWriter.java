package dev.phaselock.jobs.output;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Writes UTF-8 CSV. Numbers take the shortest form that reads back to the same bits. Text that a
 * spreadsheet would run as a formula gets an apostrophe in front.
 */
public final class CsvWriter implements Cells, Closeable {
  private static final int LONGEST_NUMBER = 32;
  private static final int REMEMBERED_TEXTS = 10_000;
  private static final Pattern FORMULA =
      Pattern.compile("(?![+-]\\d*+\\.?\\d*+$)(\\s*+[=+@-]|[\t\r]).*", Pattern.DOTALL);
  private static final byte[] TRUE = {'t', 'r', 'u', 'e'};
  private static final byte[] FALSE = {'f', 'a', 'l', 's', 'e'};

  private final OutputStream out;
  private final byte[] buffer = new byte[1 << 16];
  private int size;

  // Names, times and frequencies repeat from row to row.
  private final Map<String, byte[]> texts = new HashMap<>();
  private final Map<Double, byte[]> reals = new HashMap<>();

  public CsvWriter(OutputStream out, List<String> header) {
    this.out = out;
    header.forEach(this::text);
    endRow();
  }

  @Override
  public void text(String text) {
    if (texts.size() > REMEMBERED_TEXTS) {
      texts.clear();
    }
    cell(texts.computeIfAbsent(text, CsvWriter::escaped));
  }

  @Override
  public void integer(long value) {
    makeRoom(LONGEST_NUMBER);
    size = NumberOutput.outputLong(value, buffer, size);
    buffer[size++] = ',';
  }

  @Override
  public void real(double value) {
    if (reals.size() > REMEMBERED_TEXTS) {
      reals.clear();
    }
    cell(
        reals.computeIfAbsent(
            value,
            real ->
                real.isNaN()
                    ? new byte[0]
                    : NumberOutput.toString(real, true).getBytes(StandardCharsets.US_ASCII)));
  }

  @Override
  public void value(float value) {
    makeRoom(LONGEST_NUMBER);
    if (!Float.isNaN(value)) {
      String digits = NumberOutput.toString(value, true);
      for (int i = 0; i < digits.length(); i++) {
        buffer[size++] = (byte) digits.charAt(i);
      }
    }
    buffer[size++] = ',';
  }

  @Override
  public void flag(boolean value) {
    cell(value ? TRUE : FALSE);
  }

  /** Every cell ends in a comma, which is still in the buffer; the last becomes the line's end. */
  @Override
  public void endRow() {
    buffer[size - 1] = '\n';
  }

  @Override
  public void close() throws IOException {
    try (out) {
      out.write(buffer, 0, size);
      size = 0;
    }
  }

  private void cell(byte[] bytes) {
    makeRoom(bytes.length + 1);
    if (bytes.length < buffer.length) {
      System.arraycopy(bytes, 0, buffer, size, bytes.length);
      size += bytes.length;
    } else {
      write(bytes, bytes.length);
    }
    buffer[size++] = ',';
  }

  private void makeRoom(int length) {
    if (size + length > buffer.length) {
      write(buffer, size);
      size = 0;
    }
  }

  private void write(byte[] bytes, int length) {
    try {
      out.write(bytes, 0, length);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Semicolons and tabs are quoted too, since spreadsheets in many countries split on them. */
  private static byte[] escaped(String text) {
    String safe = FORMULA.matcher(text).matches() ? "'" + text : text;
    boolean quoted = safe.chars().anyMatch(c -> ",;\"\t\n\r".indexOf(c) >= 0);
    return (quoted ? '"' + safe.replace("\"", "\"\"") + '"' : safe)
        .getBytes(StandardCharsets.UTF_8);
  }
}
