package dev.phaselock.bridge.file;

import dev.phaselock.bridge.text.Setting;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads the number whose bits are the trigger lines that count. */
public final class TriggerMask {
  private TriggerMask() {}

  /** Decimal, or with 0x or 0b before it. Null if the setting is absent. */
  public static @Nullable Long of(Setting setting) {
    if (!setting.isPresent()) {
      return null;
    }
    String text = setting.text().toLowerCase(Locale.ROOT);
    long mask = 0;
    if (text.matches("\\d{1,10}")) {
      mask = Long.parseLong(text);
    } else if (text.matches("0x[\\da-f]{1,8}|0b[01]{1,32}")) {
      mask = Long.parseLong(text.substring(2), text.charAt(1) == 'x' ? 16 : 2);
    }
    if (mask < 1 || mask > 0xffffffffL) {
      throw setting.error(
          "is '" + setting.text() + "'; give 1 to 32 lines as bits, such as 255 or 0xFF");
    }
    return mask;
  }
}
