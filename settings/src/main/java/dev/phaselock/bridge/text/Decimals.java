package dev.phaselock.bridge.text;

/** Reads decimal numbers quickly, and rounds them as {@link Double#parseDouble} does. */
public final class Decimals {
  private static final int EXACT_DIGITS = 15;
  private static final int LONGEST = 400;
  private static final double[] POWERS_OF_TEN = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  private Decimals() {}

  /** The number, written with a decimal point and nothing around it, or NaN if it is none. */
  public static double parse(String text) {
    return parse(text, '.');
  }

  /** The number, written with this decimal mark and nothing around it, or NaN if it is none. */
  public static double parse(String text, char mark) {
    int length = text.length();
    char sign = length == 0 ? ' ' : text.charAt(0);
    boolean negative = sign == '-' || sign == '\u2212';
    int first = negative || sign == '+' ? 1 : 0;
    int markAt = -1;
    long mantissa = 0;
    int at = first;
    for (; at < length; at++) {
      char c = text.charAt(at);
      if (c >= '0' && c <= '9') {
        mantissa = mantissa * 10 + (c - '0');
      } else if (c == mark && markAt < 0) {
        markAt = at;
      } else {
        break;
      }
    }
    int digits = at - first - (markAt < 0 ? 0 : 1);
    if (digits == 0 || length > LONGEST || (at < length && !isExponent(text, at))) {
      return Double.NaN;
    }
    // Clinger 1990: both operands are exact, so the one division rounds correctly.
    double value =
        at == length && digits <= EXACT_DIGITS
            ? mantissa / POWERS_OF_TEN[markAt < 0 ? 0 : at - markAt - 1]
            : Double.parseDouble(text.substring(first).replace(mark, '.'));
    return negative ? -value : value;
  }

  private static boolean isExponent(String text, int at) {
    int first = text.startsWith("-", at + 1) || text.startsWith("+", at + 1) ? at + 2 : at + 1;
    boolean valid = (text.charAt(at) == 'e' || text.charAt(at) == 'E') && first < text.length();
    for (int i = first; i < text.length(); i++) {
      valid &= text.charAt(i) >= '0' && text.charAt(i) <= '9';
    }
    return valid;
  }
}
