package dev.phaselock.bridge.file.internal;

import dev.phaselock.bridge.file.Bytes;
import dev.phaselock.bridge.file.NumberType;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.Collectors;

/**
 * An array of real numbers whose values stay on disk.
 *
 * @param shape the size of each axis, as its program shows them
 * @param columnMajor whether the first axis varies fastest, as in MATLAB, or the last, as in C
 */
public record StoredArray(
    long[] shape, boolean columnMajor, NumberType type, ByteOrder order, Values values) {

  /** Where the values lie, one after the other. */
  public record Region(Bytes file, long start) {}

  /** Reaches the values, which may have to be unpacked first. */
  public interface Values {
    Region region() throws IOException;

    /** For one pass from the start, which may need no temporary file. */
    default InputStream stream() throws IOException {
      Region region = region();
      return new BufferedInputStream(region.file().stream(region.start()), 1 << 16);
    }
  }

  /** The number of values in an array of this shape, without overflow. */
  public static double count(long[] shape) {
    return Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
  }

  public long count() {
    return (long) count(shape);
  }

  /** Such as 64 x 1500. */
  public String shapeText() {
    return Arrays.stream(shape).mapToObj(Long::toString).collect(Collectors.joining(" x "));
  }
}
