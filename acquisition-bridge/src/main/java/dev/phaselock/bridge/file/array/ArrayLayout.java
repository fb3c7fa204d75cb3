package dev.phaselock.bridge.file.array;

import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.internal.StoredArray;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * An array's axes with their names.
 *
 * @param fastestFirst the axes in the order of storage
 */
record ArrayLayout(List<Axis> fastestFirst, Map<Axis, Long> sizes) {

  /** The axes that --layout names. Empty without it. */
  static List<Axis> given(Input input) {
    String text = input.options().layout();
    return text == null
        ? List.of()
        : Dataset.named(text).map(Dataset::axes).orElseGet(() -> Axis.parse(input, text));
  }

  /** Empty if the array has another number of axes. Those of size 1 may be left unnamed. */
  static Optional<ArrayLayout> of(List<Axis> axes, StoredArray array) {
    long[] shape = array.shape();
    if (shape.length > axes.size()) {
      shape = Arrays.stream(shape).filter(size -> size != 1).toArray();
    }
    // MATLAB drops a last axis of size 1, such as that of a single block.
    boolean oneShort =
        shape.length == axes.size() - 1
            && List.of(Axis.BLOCK, Axis.TRIAL).contains(axes.get(shape.length))
            && array.columnMajor();
    if (shape.length != axes.size() && !oneShort) {
      return Optional.empty();
    }
    Map<Axis, Long> sizes = new EnumMap<>(Axis.class);
    for (int i = 0; i < shape.length; i++) {
      sizes.put(axes.get(i), shape[i]);
    }
    List<Axis> stored = new ArrayList<>(axes);
    if (!array.columnMajor()) {
      Collections.reverse(stored);
    }
    return Optional.of(new ArrayLayout(stored, sizes));
  }

  /** It is 1 for an axis that the array lacks. */
  long size(Axis axis) {
    return sizes.getOrDefault(axis, 1L);
  }

  boolean isEpoched() {
    return fastestFirst.stream().anyMatch(Axis::countsEpochs);
  }

  long epochs() {
    return size(Axis.TARGET) * size(Axis.TRIAL) * size(Axis.BLOCK);
  }

  /** The place along an axis of the epoch that is played as this one. */
  long place(long epoch, Axis axis) {
    long faster =
        switch (axis) {
          case TRIAL -> size(Axis.TARGET);
          case BLOCK -> size(Axis.TARGET) * size(Axis.TRIAL);
          default -> 1;
        };
    return epoch / faster % size(axis);
  }

  /** How many epochs are stored before the one that is played as this one. */
  long storedBefore(long epoch) {
    long before = 0;
    long stride = 1;
    for (Axis axis : fastestFirst) {
      if (axis.countsEpochs()) {
        before += place(epoch, axis) * stride;
        stride *= size(axis);
      }
    }
    return before;
  }

  /** Whether an epoch has all channels of a sample together, and not all samples of a channel. */
  boolean isMultiplexed() {
    return fastestFirst.contains(Axis.CHANNEL)
        && fastestFirst.indexOf(Axis.CHANNEL) < fastestFirst.indexOf(Axis.SAMPLE);
  }

  /** Whether the values of each epoch lie together. */
  boolean keepsEpochsTogether() {
    return fastestFirst.stream()
        .filter(axis -> size(axis) > 1)
        .dropWhile(axis -> !axis.countsEpochs())
        .allMatch(Axis::countsEpochs);
  }
}
