package dev.phaselock.schemas;

import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;

/** An {@code array<boolean>} field backed by a primitive array. */
public final class Flags extends AbstractList<Boolean> implements RandomAccess {
  private final boolean[] values;

  private Flags(boolean[] values) {
    this.values = values;
  }

  /** A view of the array, not a copy. */
  public static List<Boolean> of(boolean... values) {
    return new Flags(values);
  }

  @Override
  public Boolean get(int index) {
    return values[index];
  }

  @Override
  public int size() {
    return values.length;
  }
}
