package dev.phaselock.jobs.stage;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers as messages spell them. */
public final class Numbers {
  private Numbers() {}

  /** Six significant digits, without an exponent or trailing zeros. */
  public static String plain(double value) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    return new BigDecimal(value, new MathContext(6)).stripTrailingZeros().toPlainString();
  }
}
