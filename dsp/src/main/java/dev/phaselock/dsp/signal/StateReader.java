package dev.phaselock.dsp.signal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/** Reads what a {@link StateWriter} of this or an earlier version wrote, in the same order. */
public final class StateReader {
  private final ByteBuffer bytes;

  private final int version;

  private StateReader(ByteBuffer bytes) {
    this.bytes = bytes.order(ByteOrder.LITTLE_ENDIAN);
    version = bytes.getInt();
  }

  public StateReader(byte[] state) {
    this(ByteBuffer.wrap(state));
    if (version < 1 || version > StateWriter.VERSION) {
      throw new IllegalStateException(
          "the saved state has version "
              + version
              + "; resume it with the newer Phaselock that wrote it");
    }
  }

  /** The version of the layout that is being read: the section's, or else the whole state's. */
  public int version() {
    return version;
  }

  /** A reader for the next section. This one goes on after it, however much of it is read. */
  public StateReader getSection() {
    int length = getInt();
    return new StateReader(skip(length).limit(length));
  }

  public boolean getBoolean() {
    return bytes.get() != 0;
  }

  public int getInt() {
    return bytes.getInt();
  }

  public long getLong() {
    return bytes.getLong();
  }

  public double getDouble() {
    return bytes.getDouble();
  }

  public String getString() {
    byte[] utf8 = new byte[getInt()];
    bytes.get(utf8);
    return new String(utf8, StandardCharsets.UTF_8);
  }

  public List<String> getStrings() {
    String[] texts = new String[getInt()];
    Arrays.setAll(texts, unused -> getString());
    return List.of(texts);
  }

  public boolean[] getBooleans() {
    boolean[] values = new boolean[getInt()];
    for (int i = 0; i < values.length; i++) {
      values[i] = getBoolean();
    }
    return values;
  }

  public float[] getFloats() {
    float[] values = new float[getInt()];
    skip(values.length * Float.BYTES).asFloatBuffer().get(values);
    return values;
  }

  /** Reads an array into the start of {@code into}. */
  public void getFloats(float[] into) {
    int count = getInt();
    skip(count * Float.BYTES).asFloatBuffer().get(into, 0, count);
  }

  public double[] getDoubles() {
    double[] values = new double[getInt()];
    skip(values.length * Double.BYTES).asDoubleBuffer().get(values);
    return values;
  }

  public long[] getLongs() {
    long[] values = new long[getInt()];
    skip(values.length * Long.BYTES).asLongBuffer().get(values);
    return values;
  }

  private ByteBuffer skip(int length) {
    ByteBuffer skipped = bytes.slice().order(ByteOrder.LITTLE_ENDIAN);
    bytes.position(bytes.position() + length);
    return skipped;
  }
}
