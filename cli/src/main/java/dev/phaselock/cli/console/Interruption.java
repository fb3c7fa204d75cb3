package dev.phaselock.cli.console;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;

/**
 * Turns Ctrl-C, or a polite kill, into a request to stop, until it is closed. It takes the signals
 * themselves: a shutdown hook would run alongside Flink's, which remove what a savepoint needs.
 */
public final class Interruption implements AutoCloseable {
  /** The exit status of a command that Ctrl-C has cut short. */
  public static final int STATUS = 130;

  private static final int GRACE_S = 60;

  /** A terminal and a wrapper script may each pass on the same Ctrl-C. */
  private static final int ECHO_S = 1;

  private final CompletableFuture<Void> requested = new CompletableFuture<>();
  private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
  private final SignalHandlers handlers;
  private volatile long requestedNs;

  public Interruption() {
    handlers = new SignalHandlers(List.of("INT", "TERM", "HUP"), this::signalled);
  }

  /** Completes when a stop is asked for. */
  public CompletableFuture<Void> requested() {
    return requested;
  }

  /** Throws {@link CancellationException} if a stop has been asked for. */
  public void check() {
    if (requested.isDone()) {
      throw new CancellationException("interrupted; only whole files have been kept");
    }
  }

  public void await() throws InterruptedException {
    try {
      requested.get();
    } catch (ExecutionException e) {
      throw new IllegalStateException(e);
    }
  }

  /** A second signal, or a stop that takes too long, ends the process as the first would have. */
  private void signalled() {
    if (!requested.isDone()) {
      requestedNs = System.nanoTime();
      requested.complete(null);
      if (!closed.completeOnTimeout(false, GRACE_S, TimeUnit.SECONDS).join()) {
        Runtime.getRuntime().halt(STATUS);
      }
    } else if (System.nanoTime() - requestedNs > TimeUnit.SECONDS.toNanos(ECHO_S)) {
      Runtime.getRuntime().halt(STATUS);
    }
  }

  @Override
  public void close() {
    closed.complete(true);
    handlers.close();
  }
}
