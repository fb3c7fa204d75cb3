package dev.phaselock.bridge.file.internal.mat;

import dev.phaselock.bridge.file.Input;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.function.Predicate;

/** Opens a MATLAB file of either kind. */
public final class MatFile {
  static final int HEADER_BYTES = 128;

  private MatFile() {}

  /** Whether a file that starts with this text is one. */
  public static boolean hasMagic(String start) {
    return start.startsWith("MATLAB 5.0 MAT-file") || start.startsWith("MATLAB 7.3 MAT-file");
  }

  /** The variables and fields with the wanted names. No array's values are loaded. */
  public static Map<String, MatValue> variables(Input input, Predicate<String> wanted)
      throws IOException {
    byte[] header = input.bytes().read(0, HEADER_BYTES).array();
    String text = new String(header, StandardCharsets.ISO_8859_1);
    MatBudget kept = new MatBudget(input, wanted);
    // The version is 0x0100 for Level 5, and 0x0200 for HDF5.
    if (text.startsWith("MATLAB 7.3") || text.endsWith("\0\2IM") || text.startsWith("HDF", 1)) {
      return Hdf5File.variables(input, kept);
    }
    if (!text.endsWith("IM") && !text.endsWith("MI")) {
      throw input.error("it is not a MATLAB file of version 5 to 7.3; save it again with -v7");
    }
    ByteOrder order = text.endsWith("IM") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    return new Level5File(input, kept, order).variables();
  }
}
