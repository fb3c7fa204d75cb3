package dev.phaselock.bridge.file;

/**
 * Reads a Cyton's trigger pins from the six auxiliary bytes of its packets, for the board and for
 * its files. D11, D12, D13, D17 and D18 are the bits 1, 2, 4, 8 and 16 of the code.
 */
public final class CytonPins {
  public static final int AUX_BYTES = 6;

  /**
   * The last byte of a packet in digital or analog mode. With 0xC0, the bytes are accelerations.
   */
  private static final int PINS_FOOTER = 0xC1;

  private static final int[] DIGITAL_BYTES = {0, 1, 2, 3, 5};

  /** In analog mode D11 to D13 read 0 to 1023. Between these, a pin stays as it was. */
  private static final int LOW = 384;

  private static final int HIGH = 640;

  private boolean analog;
  private int code;

  /** With a Daisy, each of {@code aux} is the mean over the sample's two packets. */
  public int code(double footer, double[] aux) {
    if (footer != PINS_FOOTER) {
      return 0;
    }
    for (double value : aux) {
      analog |= value > 1;
    }
    int next = 0;
    for (int pin = 0; pin < (analog ? AUX_BYTES / 2 : DIGITAL_BYTES.length); pin++) {
      boolean high =
          analog
              ? 256 * aux[2 * pin] + aux[2 * pin + 1] >= ((code >> pin & 1) == 0 ? HIGH : LOW)
              : aux[DIGITAL_BYTES[pin]] > 0;
      next |= high ? 1 << pin : 0;
    }
    code = next;
    return code;
  }
}
