package dev.phaselock.cli.console;

import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.InvocationTargetException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
  private final Map<String, Object> earlierHandlers = new HashMap<>();
  private volatile long requestedNs;

  public Interruption() {
    try {
      Runnable signalled = this::signalled;
      Object handler =
          MethodHandleProxies.asInterfaceInstance(
              Class.forName("sun.misc.SignalHandler"),
              MethodHandles.dropArguments(
                  MethodHandles.lookup()
                      .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                      .bindTo(signalled),
                  0,
                  Object.class));
      for (String signal : List.of("INT", "TERM", "HUP")) {
        handle(signal, handler).ifPresent(earlier -> earlierHandlers.put(signal, earlier));
      }
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this Java lacks the module jdk.unsupported", e);
    }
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

  /**
   * Returns the handler that was replaced, unless the system lacks the signal. The compiler warns
   * of any direct use of {@code sun.misc}, and Java has no other way.
   */
  private static Optional<Object> handle(String name, Object handler) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      return Optional.of(
          signal
              .getMethod("handle", signal, Class.forName("sun.misc.SignalHandler"))
              .invoke(null, signal.getConstructor(String.class).newInstance(name), handler));
    } catch (InvocationTargetException unknownHere) {
      return Optional.empty();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this Java lacks the module jdk.unsupported", e);
    }
  }

  @Override
  public void close() {
    closed.complete(true);
    earlierHandlers.forEach(Interruption::handle);
  }
}
