package dev.phaselock.bridge.file.array;

import dev.phaselock.bridge.file.Packed;
import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;

/** Writes arrays as NumPy and MATLAB's -v7.3 do. */
public final class ArrayFiles {
  private ArrayFiles() {}

  public static byte[] npy(String type, String shape, byte[] values) {
    String header = "{'descr': " + type + ", 'fortran_order': False, 'shape': (" + shape + "), }\n";
    return new Packed()
        .whole(1, 0x93)
        .text("NUMPY")
        .whole(1, 1, 0)
        .whole(2, header.length())
        .text(header)
        .raw(values)
        .bytes();
  }

  /** Floats that count from 0 in C's order. */
  public static byte[] counting(String shape, int count) {
    double[] values = IntStream.range(0, count).asDoubleStream().toArray();
    return npy("'<f4'", shape, new Packed().floats(values).bytes());
  }

  /** A struct with an array of 2 x 3 x 2, and its rate of 10 Hz. */
  public static byte[] hdf5() {
    try {
      Path file = Files.createTempFile("array", ".mat");
      try (WritableHdfFile hdf = HdfFile.write(file)) {
        hdf.putGroup("data")
            .putDataset(
                "EEG", new double[][][] {{{1, -1}, {2, -2}, {3, -3}}, {{4, -4}, {5, -5}, {6, -6}}});
        hdf.putDataset("fs", new int[] {10}).putAttribute("MATLAB_class", "int32");
      }
      byte[] bytes = Files.readAllBytes(file);
      Files.delete(file);
      return bytes;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
