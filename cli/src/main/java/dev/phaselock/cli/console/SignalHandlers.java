package dev.phaselock.cli.console;

import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.InvocationTargetException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Handles the system's signals until it is closed. Only {@code sun.misc} can do that, and the
 * compiler warns of any direct use of it, so this class uses reflection.
 */
final class SignalHandlers implements AutoCloseable {
  private final Map<String, Object> earlier = new HashMap<>();

  /** Passes over a signal that the system lacks. */
  SignalHandlers(List<String> signals, Runnable action) {
    try {
      Object handler =
          MethodHandleProxies.asInterfaceInstance(
              Class.forName("sun.misc.SignalHandler"),
              MethodHandles.dropArguments(
                  MethodHandles.lookup()
                      .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                      .bindTo(action),
                  0,
                  Object.class));
      for (String signal : signals) {
        handle(signal, handler).ifPresent(replaced -> earlier.put(signal, replaced));
      }
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this Java lacks the module jdk.unsupported", e);
    }
  }

  /** Returns the handler that was replaced. */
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
    earlier.forEach(SignalHandlers::handle);
  }
}
