package dev.phaselock.bridge.internal;

import java.lang.reflect.Field;
import java.util.Optional;

/** Reads what a library keeps to itself. Each caller says why it must. */
public final class PrivateFields {
  private PrivateFields() {}

  /** Empty if the object's own class has no such field, or it is null. */
  public static Optional<Object> read(Object owner, String name) {
    try {
      Field field = owner.getClass().getDeclaredField(name);
      field.setAccessible(true);
      return Optional.ofNullable(field.get(owner));
    } catch (ReflectiveOperationException absent) {
      return Optional.empty();
    }
  }
}
