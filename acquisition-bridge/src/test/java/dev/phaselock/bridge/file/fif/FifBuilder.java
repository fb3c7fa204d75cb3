package dev.phaselock.bridge.file.fif;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Writes FIF tags. The file has Cz and Pz at 10 Hz, stored in microvolts, and Pz is bad. */
public final class FifBuilder {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  public FifBuilder() {
    tag(100, 31, new byte[20]).open(100).open(101).floats(201, 10).ints(204, 1_000_000_000, 0);
    for (String name : new String[] {"Cz", "Pz"}) {
      ByteBuffer channel = ByteBuffer.allocate(96).putInt(8, 2).putFloat(12, 1).putFloat(16, 1e-6f);
      tag(203, 30, channel.putInt(72, 107).put(80, name.getBytes(StandardCharsets.UTF_8)).array());
    }
    open(359).text(3507, "Pz").close();
  }

  /** Ends the info, and starts samples at the acquisition's sample {@code first}. */
  public FifBuilder raw(int first) {
    return close().open(102).ints(208, first);
  }

  /** Samples that count from {@code from} on Cz, and are their negatives on Pz. */
  public FifBuilder buffer(int from, int count) {
    double[] values = new double[2 * count];
    Arrays.setAll(values, i -> (i % 2 == 0 ? 1 : -1) * (from + (i >> 1)));
    return floats(300, values);
  }

  /** Annotations of no length, in seconds from the first sample. */
  public FifBuilder annotations(String texts, double... onsets) {
    return open(3810).floats(3568, onsets).floats(3569, onsets).text(206, texts).close();
  }

  public FifBuilder goingOnIn(String name, int number) {
    return open(118).ints(115, 2).text(118, name).ints(117, number).close();
  }

  /** Two epochs of three samples, from one before the events at samples 50 and 51. */
  public static FifBuilder epochs() {
    return new FifBuilder()
        .close()
        .open(373)
        .open(361)
        .ints(3561, 50, 0, 1, 51, 0, 2)
        .text(206, "go:1")
        .close()
        .ints(208, -1)
        .ints(209, 1)
        .floats(302, 1, 2, 3, -1, -2, -3, 4, 5, 6, -4, -5, -6, 0, 0, 0, 0);
  }

  /** Ends the block of samples, and the file. */
  public byte[] bytes() {
    return close().close().out.toByteArray();
  }

  public FifBuilder open(int block) {
    return ints(104, block);
  }

  public FifBuilder close() {
    return ints(105, 0);
  }

  public FifBuilder ints(int kind, int... values) {
    ByteBuffer data = ByteBuffer.allocate(4 * values.length);
    data.asIntBuffer().put(values);
    return tag(kind, 3, data.array());
  }

  public FifBuilder floats(int kind, double... values) {
    ByteBuffer data = ByteBuffer.allocate(4 * values.length);
    Arrays.stream(values).forEach(value -> data.putFloat((float) value));
    return tag(kind, 4, data.array());
  }

  public FifBuilder text(int kind, String text) {
    return tag(kind, 10, text.getBytes(StandardCharsets.UTF_8));
  }

  public FifBuilder tag(int kind, int type, byte[] data) {
    out.writeBytes(ByteBuffer.allocate(16).putInt(kind).putInt(type).putInt(data.length).array());
    out.writeBytes(data);
    return this;
  }
}
