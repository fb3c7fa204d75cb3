package dev.phaselock.jobs.graph;

import java.io.Serializable;

/**
 * Tells silence from an outage or a backlog. Its clock stands still while the input cannot be
 * reached, and a recording's silence is counted only as far as the input has been read.
 */
public interface InputWatch extends AutoCloseable {
  /** Starts a watch in each task. */
  interface Starter extends Serializable {
    InputWatch start();
  }

  /**
   * Which input this is.
   *
   * @param id differs between topics of the same name
   */
  record Identity(String topic, String id) {}

  Identity identity();

  default boolean isReachable() {
    return true;
  }

  /** How long the input has been reachable. */
  long nowMs();

  /**
   * The latest value of {@link #nowMs} at which everything then in the input has been processed.
   */
  long readUpToMs();

  default void checkpointCompleted() {}

  /** The operator has been given a record. */
  default void recordArrived() {}

  @Override
  default void close() {}

  /** A clock that never moves, for an input that ends every recording itself. */
  final class Stopped implements InputWatch {
    @Override
    public Identity identity() {
      return new Identity("", "");
    }

    @Override
    public long nowMs() {
      return 0;
    }

    @Override
    public long readUpToMs() {
      return 0;
    }
  }
}
