package dev.phaselock.jobs.replay;

import java.io.Serializable;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/** Lets the tasks of an embedded job reach an object of the program that started it. */
public final class Local<T> implements Serializable, AutoCloseable {
  private static final long serialVersionUID = 1L;
  private static final Map<UUID, Object> OBJECTS = new ConcurrentHashMap<>();

  private final UUID id = UUID.randomUUID();

  public Local(T object) {
    OBJECTS.put(id, object);
  }

  @SuppressWarnings("unchecked") // Only the constructor stores under this id.
  public T get() {
    return (T) Objects.requireNonNull(OBJECTS.get(id), "a replay runs only on embedded Flink");
  }

  @Override
  public void close() {
    OBJECTS.remove(id);
  }
}
