package dev.phaselock.testing;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.UUID;
import java.util.function.IntToDoubleFunction;

/** What amplifiers send, built from their vendors' descriptions. Values are in microvolts. */
@SuppressWarnings("ByteBufferBackingArray") // Every buffer here is freshly allocated.
public final class Packets {
  private static final UUID RDA_GUID = UUID.fromString("4358458e-c996-4c86-af4a-98bbf6c91450");

  private Packets() {}

  public static byte[] cyton(long counter, IntToDoubleFunction channelUv) {
    ByteBuffer packet = ByteBuffer.allocate(33).put((byte) 0xA0).put((byte) counter);
    for (int c = 0; c < 8; c++) {
      long counts = Math.round(channelUv.applyAsDouble(c) / 0.022351744);
      packet.put((byte) (counts >> 16)).putShort((short) counts);
    }
    return packet.put(32, (byte) 0xC0).array();
  }

  /** One sample of ActiView, and a status with the bits of an MK2 in speed mode 4. */
  public static byte[] bioSemi(int channels, IntToDoubleFunction channelUv, int trigger) {
    ByteBuffer frame = little(3 * channels + 3);
    for (int c = 0; c <= channels; c++) {
      long counts =
          c == channels ? 0x980000 | trigger : Math.round(channelUv.applyAsDouble(c) * 32);
      frame.putShort((short) counts).put((byte) (counts >> 16));
    }
    return frame.array();
  }

  /** Every channel has a resolution of 0.1 µV. */
  public static byte[] rdaStart(double rateHz, List<String> names) {
    byte[] text = (String.join("\0", names) + "\0").getBytes(StandardCharsets.UTF_8);
    ByteBuffer body = little(12 + 8 * names.size() + text.length);
    body.putInt(names.size()).putDouble(1e6 / rateHz);
    names.forEach(name -> body.putDouble(0.1));
    return rda(1, body.put(text).array());
  }

  /** A float message, with a stimulus marker at {@code markerAt} unless that is negative. */
  public static byte[] rdaData(long number, int channels, double[] valuesUv, int markerAt) {
    byte[] text = "Stimulus\0S  1\0".getBytes(StandardCharsets.US_ASCII);
    ByteBuffer body = little(12 + 4 * valuesUv.length + (markerAt < 0 ? 0 : 16 + text.length));
    body.putInt((int) number).putInt(valuesUv.length / channels).putInt(markerAt < 0 ? 0 : 1);
    for (double valueUv : valuesUv) {
      body.putFloat((float) (valueUv * 10));
    }
    if (markerAt >= 0) {
      body.putInt(16 + text.length).putInt(markerAt).putInt(1).putInt(-1).put(text);
    }
    return rda(4, body.array());
  }

  public static byte[] rda(int type, byte[] body) {
    long high = RDA_GUID.getMostSignificantBits();
    return little(24 + body.length)
        .putInt((int) (high >> 32))
        .putShort((short) (high >> 16))
        .putShort((short) high)
        .putLong(Long.reverseBytes(RDA_GUID.getLeastSignificantBits()))
        .putInt(24 + body.length)
        .putInt(type)
        .put(body)
        .array();
  }

  private static ByteBuffer little(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
