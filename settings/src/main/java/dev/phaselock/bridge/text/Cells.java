package dev.phaselock.bridge.text;

import java.util.ArrayList;
import java.util.List;

/** Splits a line of delimited text, with the quoting of RFC 4180. */
public final class Cells {
  /** As a delimiter, it stands for any run of white space. */
  public static final char SPACES = ' ';

  private Cells() {}

  /** The cells, without their quotes and the white space around them. */
  public static List<String> split(String line, char delimiter) {
    String text = delimiter == SPACES ? trimmed(line).replace('\t', ' ') : line;
    List<String> cells = new ArrayList<>();
    for (int at = 0; at <= text.length(); ) {
      while (at < text.length() && text.charAt(at) == ' ') {
        at++;
      }
      int closing = at < text.length() && text.charAt(at) == '"' ? closingQuote(text, at) : -1;
      int end = text.indexOf(delimiter, Math.max(at, closing));
      end = end < 0 ? text.length() : end;
      String cell = trimmed(text.substring(at, end));
      if (closing > 0 && cell.length() == closing - at + 1) {
        cell = trimmed(text.substring(at + 1, closing).replace("\"\"", "\""));
      }
      cells.add(cell);
      at = end + 1;
    }
    return cells;
  }

  /** The text without the spaces, no-break spaces and control characters around it. */
  public static String trimmed(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isBlank(text.charAt(from))) {
      from++;
    }
    while (from < to && isBlank(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  private static boolean isBlank(char c) {
    return c <= ' ' || (c >= 0xa0 && (Character.isSpaceChar(c) || c == '\u200b'));
  }

  private static int closingQuote(String text, int opening) {
    int at = text.indexOf('"', opening + 1);
    while (at > 0 && text.startsWith("\"\"", at)) {
      at = text.indexOf('"', at + 2);
    }
    return at;
  }
}
