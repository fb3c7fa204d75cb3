package dev.phaselock.cli.console;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;

/**
 * Turns Ctrl-C, or a polite kill, into a request to stop. The JVM then waits until this is closed.
 */
public final class Interruption implements AutoCloseable {
  private static final int GRACE_S = 60;

  private final CompletableFuture<Void> requested = new CompletableFuture<>();
  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread hook = new Thread(this::holdShutdown, "interruption");

  public Interruption() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Completes when a stop is asked for. */
  public CompletableFuture<Void> requested() {
    return requested;
  }

  public void await() throws InterruptedException {
    try {
      requested.get();
    } catch (ExecutionException e) {
      throw new IllegalStateException(e);
    }
  }

  private void holdShutdown() {
    requested.complete(null);
    try {
      closed.await(GRACE_S, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    closed.countDown();
    if (!requested.isDone()) {
      Runtime.getRuntime().removeShutdownHook(hook);
    }
  }
}
