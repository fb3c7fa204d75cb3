package dev.phaselock.bridge.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The lines of a text of any size, in the encodings of {@link TextFiles}, with any line ending. */
public final class Lines {
  private static final int MAX_LINE_CHARS = 1 << 20;

  private final Reader reader;
  private final boolean wide;
  private final char[] buffer = new char[1 << 14];
  private final StringBuilder line = new StringBuilder();
  private int at;
  private int end;
  private boolean afterReturn;
  private long number;
  private long firstLegacyLine;

  /** The caller closes the stream. */
  public Lines(InputStream bytes) throws IOException {
    PushbackInputStream in = new PushbackInputStream(bytes, 2);
    byte[] first = in.readNBytes(2);
    in.unread(first);
    Charset utf16 = TextFiles.utf16(first);
    wide = utf16 != null;
    // Latin-1 keeps the bytes, so each line can be tried as UTF-8 by itself.
    reader = new InputStreamReader(in, utf16 == null ? StandardCharsets.ISO_8859_1 : utf16);
  }

  /** The number of the last line returned, from 1. */
  public long number() {
    return number;
  }

  /**
   * What to tell the user if a line so far was not Unicode, since its code page is then a guess.
   */
  public Optional<String> doubt() {
    return firstLegacyLine == 0
        ? Optional.empty()
        : Optional.of(
            "line "
                + firstLegacyLine
                + " is not UTF-8, and is read as Windows-1252; if names look wrong, save it as UTF-8");
  }

  /** The next line, without its ending or a byte-order mark, or null after the last. */
  public @Nullable String next() throws IOException {
    line.setLength(0);
    int bits = 0;
    while (at < end || fill()) {
      if (afterReturn && buffer[at] == '\n') {
        at++;
      }
      afterReturn = false;
      int from = at;
      while (at < end && buffer[at] != '\n' && buffer[at] != '\r') {
        bits |= buffer[at++];
      }
      line.append(buffer, from, at - from);
      if (line.length() > MAX_LINE_CHARS) {
        throw new IOException(
            "line %d has more than %d characters; write one sample a line"
                .formatted(number + 1, MAX_LINE_CHARS));
      }
      if (at < end) {
        afterReturn = buffer[at++] == '\r';
        return decoded(bits);
      }
    }
    return line.length() == 0 ? null : decoded(bits);
  }

  private boolean fill() throws IOException {
    at = 0;
    end = reader.read(buffer);
    return end > 0;
  }

  private String decoded(int bits) {
    number++;
    String text = line.toString();
    if (bits < 0x80) {
      return text;
    }
    if (!wide) {
      int bytes = text.length();
      text = TextFiles.decode(text.getBytes(StandardCharsets.ISO_8859_1), 0, bytes);
      // In UTF-8, what is not ASCII takes several bytes.
      firstLegacyLine = firstLegacyLine == 0 && text.length() == bytes ? number : firstLegacyLine;
    }
    return text.replace("\ufeff", "");
  }
}
