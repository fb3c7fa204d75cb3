package dev.phaselock.bridge.live.rda;

import dev.phaselock.bridge.file.Signal;
import dev.phaselock.bridge.file.clock.NominalRate;
import dev.phaselock.bridge.live.device.Description;
import dev.phaselock.bridge.live.device.Description.Counter;
import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.bridge.text.TextFiles;
import dev.phaselock.schemas.Limits;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** A start message: the channel count, the interval in µs, each resolution, and each name. */
record RdaStart(Description description, double[] microvoltsPerUnit) {
  static RdaStart read(ByteBuffer body) throws IOException {
    int channels = body.remaining() < Integer.BYTES + Double.BYTES ? 0 : body.getInt();
    if (channels < 1
        || channels > Limits.MAX_CHANNELS
        || body.remaining() < (1 + channels) * Double.BYTES) {
      throw new IOException(
          "the start message is cut, or its %d channels are outside 1 to %d; check the server"
              .formatted(channels, Limits.MAX_CHANNELS));
    }
    double rateHz = NominalRate.ofIntervalUs(body.getDouble());
    if (!Limits.allowsRate(rateHz)) {
      throw new IOException(
          "the start message states %s Hz, outside the limits; check the server"
              .formatted(Numbers.precise(rateHz)));
    }
    double[] resolutions = new double[channels];
    body.asDoubleBuffer().get(resolutions);
    body.position(body.position() + channels * Double.BYTES);
    List<Signal> signals = new ArrayList<>();
    for (double resolution : resolutions) {
      boolean usable = Double.isFinite(resolution) && resolution != 0;
      signals.add(
          new Signal(
              text(body), "", "uV", rateHz, usable ? "" : "its resolution is " + resolution));
    }
    return new RdaStart(new Description(rateHz, signals, true, Counter.ENDLESS, 0), resolutions);
  }

  /** The text up to the next zero byte, in UTF-8 or else in the code page of older Recorders. */
  static String text(ByteBuffer body) {
    int from = body.position();
    int length = 0;
    while (body.hasRemaining() && body.get() != 0) {
      length++;
    }
    byte[] bytes = new byte[length];
    body.get(from, bytes);
    return TextFiles.field(bytes, 0, length);
  }
}
