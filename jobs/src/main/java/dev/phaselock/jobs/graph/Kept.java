package dev.phaselock.jobs.graph;

import dev.phaselock.dsp.signal.Saveable;
import java.io.IOException;
import java.util.Objects;
import java.util.function.Function;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * One key's state: a live object, or the bytes that it saved. Only the operator, which has the
 * configuration, can bring the bytes back to life; the serializer needs nothing.
 */
public final class Kept<T extends Saveable> {
  /** No sample has come since this task started. */
  static final long NEVER = -1;

  private @Nullable T live;
  private byte @Nullable [] restored;

  /** The latest image of this key. Without a live object, it is this one's state. */
  private @Nullable Image image;

  /** When the key was last heard of, on the task's {@link InputWatch}. It is not saved. */
  private long heardAtMs = NEVER;

  Kept(T live) {
    this.live = live;
  }

  Kept(byte[] restored) {
    this.restored = restored;
  }

  T live(Function<byte[], T> restore) {
    if (live == null) {
      live = restore.apply(Objects.requireNonNull(restored));
      restored = null;
    }
    return live;
  }

  void heardAt(long timeMs) {
    heardAtMs = timeMs;
  }

  long heardAtMs() {
    return heardAtMs;
  }

  /** Whether the task has gone on with this key since a checkpoint took it. */
  synchronized boolean isSuperseded() {
    return live == null && restored == null;
  }

  /** A checkpoint calls this from its own thread. */
  synchronized void writeTo(DataOutputView out) throws IOException {
    if (restored != null) {
      ValueSerializer.writeBytes(restored, out);
      return;
    }
    if (live != null) {
      image = Image.of(live, image);
    }
    Objects.requireNonNull(image).writeTo(out);
  }

  /**
   * Flink copies a value that a running checkpoint still needs, and goes on with the copy. So the
   * copy takes the live object, and this one keeps only its image, for the checkpoint.
   */
  synchronized Kept<T> handOver() {
    Kept<T> successor;
    if (live == null) {
      successor = new Kept<>(Objects.requireNonNull(restored));
    } else {
      image = Image.of(live, image);
      successor = new Kept<>(live);
      successor.image = image;
      live = null;
    }
    successor.heardAtMs = heardAtMs;
    return successor;
  }
}
