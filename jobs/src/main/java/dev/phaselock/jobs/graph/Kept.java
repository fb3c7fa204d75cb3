package dev.phaselock.jobs.graph;

import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One key's state: a live object, or the bytes that it saved. Only the operator, which has the
 * configuration, can bring the bytes back to life; the serializer needs nothing.
 */
public final class Kept<T> {
  /** No sample has come since this task started. */
  public static final long NEVER = -1;

  private Supplier<byte[]> bytes;
  private @Nullable T live;

  /** When the key was last heard of, on the task's {@link InputWatch}. It is not saved. */
  private long heardAtMs = NEVER;

  /** Keeps a live object, which {@code save} turns into versioned bytes without changing it. */
  public Kept(T live, Function<T, byte[]> save) {
    this.live = live;
    this.bytes = () -> save.apply(live);
  }

  Kept(byte[] saved) {
    this.bytes = () -> saved;
  }

  public T live(Function<byte[], T> restore, Function<T, byte[]> save) {
    if (live == null) {
      T restored = restore.apply(bytes.get());
      live = restored;
      bytes = () -> save.apply(restored);
    }
    return Objects.requireNonNull(live);
  }

  public void heardAt(long timeMs) {
    heardAtMs = timeMs;
  }

  public long heardAtMs() {
    return heardAtMs;
  }

  /** The saved form. A checkpoint asks for it from its own thread. */
  synchronized byte[] bytes() {
    return bytes.get();
  }

  /**
   * Flink copies a value that a running checkpoint still needs, and goes on with the copy. So the
   * copy takes the live object, and this one keeps only its present bytes, for the checkpoint.
   */
  synchronized Kept<T> handOver() {
    byte[] saved = bytes.get();
    Kept<T> successor = new Kept<>(saved);
    successor.bytes = bytes;
    successor.live = live;
    successor.heardAtMs = heardAtMs;
    bytes = () -> saved;
    live = null;
    return successor;
  }
}
