package dev.phaselock.schemas;

import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;

/** An {@code array<float>} field backed by a primitive array, which the codec copies whole. */
public final class Floats extends AbstractList<Float> implements RandomAccess {
  private final float[] values;

  private Floats(float[] values) {
    this.values = values;
  }

  /** A view of the array, not a copy. */
  public static List<Float> of(float... values) {
    return new Floats(values);
  }

  /** The field's values, without a copy where the list came from {@link #of} or from the codec. */
  public static float[] array(List<Float> field) {
    if (field instanceof Floats floats) {
      return floats.values;
    }
    float[] values = new float[field.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = field.get(i);
    }
    return values;
  }

  @Override
  public Float get(int index) {
    return values[index];
  }

  @Override
  public int size() {
    return values.length;
  }
}
