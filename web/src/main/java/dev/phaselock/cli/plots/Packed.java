package dev.phaselock.cli.plots;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.Base64;

/**
 * Numbers for a plot, as {@code [low, step, codes]}: a value is low + step·code, with 16-bit codes
 * in base64. That is a third of the size of decimals, and keeps a microvolt on a millivolt offset.
 */
final class Packed {
  private static final int NO_VALUE = 0xFFFF;

  private Packed() {}

  /** Values that are all the same have no codes. */
  static ArrayNode of(float[] values) {
    float low = Float.POSITIVE_INFINITY;
    float high = Float.NEGATIVE_INFINITY;
    boolean whole = true;
    for (float value : values) {
      if (Float.isFinite(value)) {
        low = Math.min(low, value);
        high = Math.max(high, value);
      } else {
        whole = false;
      }
    }
    ArrayNode json = JsonNodeFactory.instance.arrayNode(3);
    if (low > high) {
      return json.addNull().add(0).add("");
    }
    if (whole && low == high) {
      return json.add(low).add(0).add("");
    }
    float step = (float) (((double) high - low) / (NO_VALUE - 1));
    byte[] codes = new byte[2 * values.length];
    for (int i = 0; i < values.length; i++) {
      long code =
          Float.isFinite(values[i])
              ? Math.min(NO_VALUE - 1, Math.round(((double) values[i] - low) / step))
              : NO_VALUE;
      codes[2 * i] = (byte) code;
      codes[2 * i + 1] = (byte) (code >> 8);
    }
    return json.add(low).add(step).add(Base64.getEncoder().encodeToString(codes));
  }
}
