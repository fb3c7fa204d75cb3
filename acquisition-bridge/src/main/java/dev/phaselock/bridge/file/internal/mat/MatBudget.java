package dev.phaselock.bridge.file.internal.mat;

import dev.phaselock.bridge.file.Input;
import java.util.function.Predicate;

/** What a reading keeps, and a rough count of that memory, which a small file could make huge. */
final class MatBudget {
  static final int MAX_TEXT_BYTES = 1 << 16;
  static final int MAX_DEPTH = 4;
  static final int MAX_AXES = 32;

  private static final long MAX_BYTES = 192 << 20;
  private static final int BYTES_PER_VALUE = 100;

  private final Input input;
  private final Predicate<String> wanted;
  private long bytes;

  MatBudget(Input input, Predicate<String> wanted) {
    this.input = input;
    this.wanted = wanted;
  }

  boolean wants(String name) {
    return wanted.test(name);
  }

  void addValues(long count) {
    addBytes(count * BYTES_PER_VALUE);
  }

  void addBytes(long count) {
    bytes += count;
    if (bytes > MAX_BYTES) {
      throw input.error(
          "its events and other small variables take more than %d MiB; remove some events"
              .formatted(MAX_BYTES >> 20));
    }
  }
}
