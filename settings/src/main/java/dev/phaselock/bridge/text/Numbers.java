package dev.phaselock.bridge.text;

import java.math.BigDecimal;
import java.math.MathContext;

/** Spells numbers for people: no trailing zeros, and an exponent only at the extremes. */
public final class Numbers {
  private Numbers() {}

  /** Six significant digits. Stored models hold their settings in this spelling. */
  public static String plain(double value) {
    return plain(value, 6);
  }

  /** To so many significant digits. */
  public static String plain(double value, int digits) {
    return Math.abs(value) < 1e15 && Math.abs(value) > 1e-9
        ? new BigDecimal(value, new MathContext(digits)).stripTrailingZeros().toPlainString()
        : value == 0 ? "0" : Double.toString(value);
  }

  /** Nine significant digits, which tell apart two rates or counts that nearly agree. */
  public static String precise(double value) {
    return plain(value, 9);
  }
}
