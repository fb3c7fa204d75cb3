package dev.phaselock.cli.broker;

import java.util.Map;
import java.util.function.Consumer;

/**
 * How much of its disk an embedded broker may take.
 *
 * @param maxBytes of the whole folder, by the files' lengths and by their blocks alike
 * @param say takes warnings for the user, from any thread
 */
public record DiskPolicy(long maxBytes, Consumer<String> say) {
  public static final long UNLIMITED = Long.MAX_VALUE;

  /** The two indexes of Kafka's metadata log alone are 20 MB long, though they are mostly holes. */
  static final long LEAST_BYTES = 50 << 20;

  /** A read that is under way when its file goes would stop the broker. */
  static final int DELETE_DELAY_MS = 2000;

  /**
   * What the folder is cut back to. The last quarter takes what arrives in five seconds at {@link
   * #bytesPerSecond}: half of one between checks, two until a file goes, and a burst of two.
   */
  long targetBytes() {
    return maxBytes / 4 * 3;
  }

  /** The fastest that all producers together may write. */
  long bytesPerSecond(long diskBytes) {
    return Math.min(maxBytes, diskBytes) / 20;
  }

  /** What is kept free on a disk, for checkpoints and for what arrives meanwhile. */
  static long marginBytes(long diskBytes) {
    return Math.min(512 << 20, diskBytes / 4);
  }

  Map<String, String> brokerSettings() {
    // Each partition has two indexes of this length from its start.
    long indexBytes = Math.min(10 << 20, maxBytes / 8192);
    return Map.of("log.index.size.max.bytes", Long.toString(indexBytes), "quota.window.num", "2");
  }
}
