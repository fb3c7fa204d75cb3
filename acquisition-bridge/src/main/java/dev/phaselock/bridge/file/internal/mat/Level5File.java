package dev.phaselock.bridge.file.internal.mat;

import dev.phaselock.bridge.file.Bytes;
import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.NumberType;
import dev.phaselock.bridge.file.Unpacking;
import dev.phaselock.bridge.file.internal.StoredArray;
import dev.phaselock.bridge.file.internal.StoredArray.Region;
import dev.phaselock.bridge.text.TextFiles;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Streams through a Level 5 MAT-file (MATLAB's -v6 and -v7). A library would load every array, and
 * one of them may be the whole recording; this keeps only the wanted names, and no array's values.
 */
final class Level5File {
  private static final int MATRIX = 14;
  private static final int COMPRESSED = 15;
  private static final int CELL_CLASS = 1;
  private static final int STRUCT_CLASS = 2;
  private static final int CHAR_CLASS = 4;
  private static final int FIRST_NUMERIC_CLASS = 6;
  private static final int LAST_NUMERIC_CLASS = 15;
  private static final int COMPLEX_FLAG = 0x800;

  private record Tag(int type, long bytes, long end) {}

  private final Input input;
  private final MatBudget kept;
  private final ByteOrder order;
  private InputStream in = InputStream.nullInputStream();
  private long variable;
  private long position;

  Level5File(Input input, MatBudget kept, ByteOrder order) {
    this.input = input;
    this.kept = kept;
    this.order = order;
  }

  Map<String, MatValue> variables() throws IOException {
    Map<String, MatValue> variables = new HashMap<>();
    long unpackedBytes = 0;
    for (variable = MatFile.HEADER_BYTES; variable + 8 <= input.bytes().size(); ) {
      long bytes = Integer.toUnsignedLong(input.bytes().read(variable, 8).order(order).getInt(4));
      if (bytes > input.bytes().size() - variable - 8) {
        throw new EOFException();
      }
      try (InputStream stream = open(variable)) {
        in = stream;
        position = 0;
        Tag tag = tag();
        unpackedBytes += tag.bytes;
        Unpacking.check(input.bytes().size(), unpackedBytes);
        if (tag.type == MATRIX && tag.bytes > 0) {
          Shape shape = shape();
          if (kept.wants(shape.name)) {
            kept.addValues(1);
            variables.put(shape.name, content(shape, 0));
          }
        }
      }
      variable += 8 + bytes;
    }
    return variables;
  }

  private boolean isCompressed(long start) throws IOException {
    return input.bytes().read(start, 4).order(order).getInt() == COMPRESSED;
  }

  private InputStream open(long start) throws IOException {
    boolean compressed = isCompressed(start);
    InputStream raw = new BufferedInputStream(input.bytes().stream(compressed ? start + 8 : start));
    return compressed ? new BufferedInputStream(Unpacking.zlib(raw)) : raw;
  }

  /** Values at an offset in the top-level variable at {@code start}, once that is unpacked. */
  private StoredArray.Values values(long start, long offset, long bytes) {
    return new StoredArray.Values() {
      @Override
      public Region region() throws IOException {
        Region region = new Region(input.bytes(), start + offset);
        if (isCompressed(start)) {
          try (InputStream stream = stream()) {
            region = new Region(input.bytes().temporary(Bytes.copyOf(stream)), 0);
          }
        }
        if (bytes > region.file().size() - region.start()) {
          throw new EOFException();
        }
        return region;
      }

      @Override
      public InputStream stream() throws IOException {
        InputStream stream = open(start);
        stream.skipNBytes(offset);
        return stream;
      }
    };
  }

  private record Shape(int flags, long[] sizes, String name) {
    int arrayClass() {
      return flags & 0xff;
    }

    long count() {
      return (long) StoredArray.count(sizes);
    }
  }

  private Shape shape() throws IOException {
    ByteBuffer flags = element();
    ByteBuffer dimensions = element();
    if (flags.remaining() < 4 || dimensions.remaining() > MatBudget.MAX_AXES * Integer.BYTES) {
      throw damaged();
    }
    long[] sizes = new long[dimensions.remaining() / Integer.BYTES];
    Arrays.setAll(sizes, axis -> Math.max(0, dimensions.getInt(axis * Integer.BYTES)));
    byte[] name = element().array();
    return new Shape(flags.getInt(), sizes, TextFiles.field(name, 0, name.length));
  }

  private MatValue content(Shape shape, int depth) throws IOException {
    if (shape.count() == 0 || depth > MatBudget.MAX_DEPTH) {
      return MatValue.empty();
    }
    return switch (shape.arrayClass()) {
      case CELL_CLASS -> matrix(true, depth + 1);
      case STRUCT_CLASS -> structs(shape.count(), depth);
      case CHAR_CLASS -> text();
      default ->
          shape.arrayClass() >= FIRST_NUMERIC_CLASS && shape.arrayClass() <= LAST_NUMERIC_CLASS
              ? numbers(shape)
              : MatValue.empty();
    };
  }

  private MatValue matrix(boolean keep, int depth) throws IOException {
    Tag tag = tag();
    if (tag.type != MATRIX) {
      throw damaged();
    }
    MatValue value = keep && tag.bytes > 0 ? content(shape(), depth) : MatValue.empty();
    skipTo(tag.end);
    return value;
  }

  private MatValue structs(long count, int depth) throws IOException {
    ByteBuffer width = element();
    int nameBytes = width.remaining() < 4 ? 0 : width.getInt();
    byte[] names = element().array();
    List<String> fields = new ArrayList<>();
    for (int at = 0; nameBytes > 0 && nameBytes <= names.length - at; at += nameBytes) {
      fields.add(TextFiles.field(names, at, nameBytes));
    }
    List<Map<String, MatValue>> elements = new ArrayList<>();
    for (long i = 0; i < count && !fields.isEmpty(); i++) {
      Map<String, MatValue> element = new HashMap<>();
      for (String field : fields) {
        MatValue value = matrix(kept.wants(field), depth + 1);
        if (kept.wants(field)) {
          element.put(field, value);
        }
      }
      kept.addValues(1L + element.size());
      elements.add(Map.copyOf(element));
    }
    return new MatValue.Structs(elements);
  }

  private MatValue text() throws IOException {
    Tag tag = tag();
    byte[] bytes = read((int) Math.min(tag.bytes, MatBudget.MAX_TEXT_BYTES)).array();
    kept.addBytes(bytes.length);
    boolean wide = tag.type == 4 || tag.type == 17;
    boolean little = order == ByteOrder.LITTLE_ENDIAN;
    return new MatValue.Text(
        wide
            ? new String(bytes, little ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE)
                .trim()
            : TextFiles.field(bytes, 0, bytes.length));
  }

  private MatValue numbers(Shape shape) throws IOException {
    if ((shape.flags & COMPLEX_FLAG) != 0) {
      return new MatValue.Complex();
    }
    Tag tag = tag();
    NumberType type =
        switch (tag.type) {
          case 1 -> NumberType.INT8;
          case 2 -> NumberType.UINT8;
          case 3 -> NumberType.INT16;
          case 4 -> NumberType.UINT16;
          case 5 -> NumberType.INT32;
          case 6 -> NumberType.UINT32;
          case 7 -> NumberType.FLOAT32;
          case 9 -> NumberType.FLOAT64;
          case 12, 13 -> NumberType.INT64;
          default -> throw damaged();
        };
    if (tag.bytes < type.bytes()) {
      return MatValue.empty();
    }
    if (tag.bytes / type.bytes() != shape.count()) {
      throw damaged();
    }
    StoredArray array =
        new StoredArray(shape.sizes, true, type, order, values(variable, position, tag.bytes));
    return new MatValue.Numbers(type.get(read(type.bytes()), 0), array);
  }

  private ByteBuffer element() throws IOException {
    Tag tag = tag();
    if (tag.bytes > MatBudget.MAX_TEXT_BYTES) {
      throw damaged();
    }
    ByteBuffer bytes = read((int) tag.bytes);
    skipTo(tag.end);
    return bytes;
  }

  /**
   * An element of up to four bytes shares its eight with a short tag. Others are padded to eight.
   */
  private Tag tag() throws IOException {
    int first = read(4).getInt();
    if (first >>> 16 != 0) {
      return new Tag(first & 0xffff, first >>> 16, position + 4);
    }
    long bytes = Integer.toUnsignedLong(read(4).getInt());
    return new Tag(first, bytes, position + (bytes + 7) / 8 * 8);
  }

  private ByteBuffer read(int count) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new EOFException();
    }
    position += count;
    return ByteBuffer.wrap(bytes).order(order);
  }

  private void skipTo(long end) throws IOException {
    if (end < position) {
      throw damaged();
    }
    in.skipNBytes(end - position);
    position = end;
  }

  private RuntimeException damaged() {
    return input.damaged("the MATLAB variable at byte " + variable + " is malformed");
  }
}
