package dev.phaselock.bridge.live.clock;

import dev.phaselock.bridge.live.device.Chunk;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** How much a sender's timestamps usually stray from one chunk to the next. */
final class Jitter {
  /** Below the top, so that the losses themselves do not count as jitter. */
  private static final double QUANTILE = 0.8;

  private final double periodUs;
  private final double[] straysUs = new double[200];
  private long seen;
  private @Nullable Chunk last;

  Jitter(double rateHz) {
    periodUs = 1e6 / rateHz;
  }

  void add(Chunk chunk) {
    if (last != null && chunk.counted()) {
      double strayUs = (double) (chunk.stampUs() - last.stampUs()) - chunk.count() * periodUs;
      straysUs[(int) (seen++ % straysUs.length)] = Math.abs(strayUs);
    }
    last = chunk;
  }

  double usualUs() {
    double[] sorted = Arrays.copyOf(straysUs, (int) Math.min(seen, straysUs.length));
    Arrays.sort(sorted);
    return sorted.length == 0 ? 0 : sorted[(int) (QUANTILE * (sorted.length - 1))];
  }
}
