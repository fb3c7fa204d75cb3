package dev.phaselock.bridge.text;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Decodes text files: UTF-8 or UTF-16 with or without a byte-order mark, else Windows-1252. */
public final class TextFiles {
  private static final Charset LEGACY = Charset.forName("windows-1252");

  private TextFiles() {}

  /** The whole of a small file, without its byte-order mark. */
  public static String read(Path file, int maxBytes) throws IOException {
    byte[] bytes;
    try (var in = Files.newInputStream(file)) {
      bytes = in.readNBytes(maxBytes + 1);
    }
    if (bytes.length > maxBytes) {
      throw new IOException("it is larger than the limit of " + maxBytes + " bytes");
    }
    Charset wide = utf16(bytes);
    String text = wide == null ? decodeByLine(bytes) : new String(bytes, wide);
    return text.startsWith("\ufeff") ? text.substring(1) : text;
  }

  /** Text in a binary header: up to its first NUL, and without the spaces around it. */
  public static String field(byte[] bytes, int at, int length) {
    int end = at;
    while (end < at + length && bytes[end] != 0) {
      end++;
    }
    return decode(bytes, at, end - at).strip();
  }

  /** If not, the bytes are decoded in a code page that is a guess. */
  public static boolean isUtf8(byte[] bytes, int at, int length) {
    return new String(bytes, at, length, StandardCharsets.UTF_8).indexOf('\ufffd') < 0;
  }

  static String decode(byte[] bytes, int at, int length) {
    String text = new String(bytes, at, length, StandardCharsets.UTF_8);
    return text.indexOf('\ufffd') < 0 ? text : new String(bytes, at, length, LEGACY);
  }

  /** The kind of UTF-16 that a text starts with, or null if it has single bytes. */
  public static @Nullable Charset utf16(byte[] bytes) {
    if (bytes.length < 2) {
      return null;
    }
    if ((bytes[0] == -1 && bytes[1] == -2) || (bytes[0] != 0 && bytes[1] == 0)) {
      return StandardCharsets.UTF_16LE;
    }
    boolean big = (bytes[0] == -2 && bytes[1] == -1) || (bytes[0] == 0 && bytes[1] != 0);
    return big ? StandardCharsets.UTF_16BE : null;
  }

  /** A stray byte in one line spoils no other. */
  private static String decodeByLine(byte[] bytes) {
    StringBuilder text = new StringBuilder();
    int from = 0;
    for (int at = 0; at < bytes.length; at++) {
      if (bytes[at] == '\n' || at + 1 == bytes.length) {
        text.append(decode(bytes, from, at + 1 - from));
        from = at + 1;
      }
    }
    return text.toString();
  }
}
