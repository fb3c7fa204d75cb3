package dev.phaselock.bridge.file.fif;

import dev.phaselock.bridge.file.Bytes;
import dev.phaselock.bridge.file.NumberType;
import dev.phaselock.bridge.text.TextFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One value of a FIF file, which is read on demand.
 *
 * @param position where its data starts
 */
record Tag(Bytes file, int kind, int type, int size, long position) {
  /** Only samples are larger, and they are never loaded whole. */
  private static final int MAX_LOADED_BYTES = 24 << 20;

  private static final int ELEMENT_BITS = 0xfff;

  /** The type of its numbers, also in a matrix. Null if they are not real numbers. */
  @Nullable NumberType numberType() {
    return switch (type & ELEMENT_BITS) {
      case 2, 16 -> NumberType.INT16;
      case 3 -> NumberType.INT32;
      case 4 -> NumberType.FLOAT32;
      case 5 -> NumberType.FLOAT64;
      default -> null;
    };
  }

  boolean isComplex() {
    return (type & ELEMENT_BITS) == 20 || (type & ELEMENT_BITS) == 21;
  }

  ByteBuffer data() throws IOException {
    if (size > MAX_LOADED_BYTES) {
      throw new IOException(
          "the tag at byte %d is larger than the limit of %d MiB; save the file with fewer annotations"
              .formatted(position, MAX_LOADED_BYTES >> 20));
    }
    return file.read(position, size).order(ByteOrder.BIG_ENDIAN);
  }

  /** Empty if it holds something else. */
  double[] numbers() throws IOException {
    NumberType stored = numberType();
    if (stored == null) {
      return new double[0];
    }
    ByteBuffer data = data();
    double[] numbers = new double[size / stored.bytes()];
    Arrays.setAll(numbers, i -> stored.get(data, i * stored.bytes()));
    return numbers;
  }

  /** MNE writes Latin-1 where that has the letters, and else UTF-8. */
  String text() throws IOException {
    return TextFiles.field(data().array(), 0, size);
  }

  /** The texts of a list that colons divide, or as many and the rest. */
  List<String> texts(int most) throws IOException {
    return Arrays.stream(text().split(":", most + 1))
        .map(each -> each.replace("{COLON}", ":").strip())
        .toList();
  }
}
