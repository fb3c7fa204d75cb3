package dev.phaselock.cli.broker;

import java.time.Duration;
import java.util.Optional;

/** Tells from a folder's growth whether its disk will soon be full. */
final class DiskForecast {
  private static final Duration SPAN = Duration.ofMinutes(1);
  private static final Duration NOTICE = Duration.ofDays(1);
  private static final long AMPLE_BYTES = 10L << 30;

  /** Retention makes the size a sawtooth, whose peak stays put. */
  private long peakBytes;

  private long earlierPeakBytes = -1;
  private long earlierNs;
  private double bytesPerSecond;

  /**
   * The end of a sentence about the disk, if there is cause for one.
   *
   * @param mostRecordBytes at which the folder stops growing
   */
  Optional<String> warning(DiskUsage usage, long mostRecordBytes, long nowNs) {
    peakBytes = Math.max(peakBytes, usage.recordBytes());
    if (earlierPeakBytes < 0 || nowNs - earlierNs >= SPAN.toNanos()) {
      if (earlierPeakBytes >= 0) {
        bytesPerSecond = (peakBytes - earlierPeakBytes) * 1e9 / (nowNs - earlierNs);
      }
      earlierPeakBytes = peakBytes;
      earlierNs = nowNs;
    }
    String left = "has only " + Sizes.text(usage.freeBytes()) + " free";
    long room = Math.max(0, usage.freeBytes() - usage.marginBytes());
    boolean fits = mostRecordBytes - usage.recordBytes() <= room;
    if (!fits && room < bytesPerSecond * NOTICE.toSeconds()) {
      long minutes = (long) (room / bytesPerSecond / 60);
      return Optional.of(
          "%s, which at this rate lasts %s"
              .formatted(left, minutes < 120 ? minutes + " min" : minutes / 60 + " h"));
    }
    long low =
        Math.max(
            usage.marginBytes() * (fits ? 1 : 2), Math.min(AMPLE_BYTES, usage.diskBytes() / 10));
    return usage.freeBytes() < low ? Optional.of(left) : Optional.empty();
  }
}
