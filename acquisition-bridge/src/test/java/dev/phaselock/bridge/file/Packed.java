package dev.phaselock.bridge.file;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;

/** Builds little-endian binary data. */
public final class Packed {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  public Packed whole(int bytes, long... values) {
    for (long value : values) {
      for (int i = 0; i < bytes; i++) {
        out.write((int) (value >> (8 * i)));
      }
    }
    return this;
  }

  public Packed floats(double... values) {
    for (double value : values) {
      whole(4, Float.floatToIntBits((float) value));
    }
    return this;
  }

  public Packed doubles(double... values) {
    for (double value : values) {
      whole(8, Double.doubleToLongBits(value));
    }
    return this;
  }

  public Packed raw(byte[] bytes) {
    out.writeBytes(bytes);
    return this;
  }

  public Packed text(String text) {
    return raw(text.getBytes(StandardCharsets.UTF_8));
  }

  /** Latin-1 text, padded with spaces. */
  public Packed field(int width, Object value) {
    return raw(String.format("%-" + width + "s", value).getBytes(StandardCharsets.ISO_8859_1));
  }

  public Packed zerosTo(int size) {
    return raw(new byte[size - out.size()]);
  }

  public int size() {
    return out.size();
  }

  public byte[] bytes() {
    return out.toByteArray();
  }
}
