package dev.phaselock.cli.broker;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Sizes on a disk as users read and write them. A kilobyte has 1024 bytes. */
public final class Sizes {
  private static final Pattern SIZE = Pattern.compile("(\\d{1,6}(?:\\.\\d{1,6})?) *([kmgt])i?b?");

  private Sizes() {}

  /** The bytes of a text such as {@code 1.5GB}, or 0 if it is no size. */
  public static long parse(String size) {
    Matcher match = SIZE.matcher(size.toLowerCase(Locale.ROOT));
    if (!match.matches()) {
      return 0;
    }
    double unit = Math.pow(1024, 1 + "kmgt".indexOf(match.group(2)));
    return (long) (Double.parseDouble(match.group(1)) * unit);
  }

  static String text(long bytes) {
    if (bytes >= 10L << 30) {
      return (bytes >> 30) + "GB";
    }
    return bytes >= 10 << 20 ? (bytes >> 20) + "MB" : (bytes >> 10) + "KB";
  }
}
