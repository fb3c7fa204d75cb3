package dev.phaselock.bridge.file.eeglab;

import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.NumberType;
import dev.phaselock.bridge.file.eeglab.MatValue.NumberArray;
import dev.phaselock.bridge.text.TextFiles;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.InflaterInputStream;

/**
 * Streams through a Level 5 MAT-file (MATLAB's -v6 and -v7). A library would load every array, and
 * one of them may be the whole recording; this keeps only the wanted names, and no array's values.
 */
final class MatFile {
  private static final int HEADER_BYTES = 128;
  private static final int MATRIX = 14;
  private static final int COMPRESSED = 15;
  private static final int CELL_CLASS = 1;
  private static final int STRUCT_CLASS = 2;
  private static final int CHAR_CLASS = 4;
  private static final int FIRST_NUMERIC_CLASS = 6;
  private static final int LAST_NUMERIC_CLASS = 15;
  private static final int MAX_TEXT_BYTES = 1 << 16;
  private static final int MAX_DEPTH = 4;

  /** A rough count of the memory that is kept, which a small compressed file could make huge. */
  private static final long MAX_KEPT_BYTES = 128 << 20;

  private static final int BYTES_PER_VALUE = 100;

  private record Tag(int type, long bytes, long end) {}

  private final Input input;
  private final Set<String> wanted;
  private final ByteOrder order;
  private InputStream in = InputStream.nullInputStream();
  private long variable;
  private long position;
  private long keptBytes;

  /** Only variables and fields with the wanted names are kept. */
  MatFile(Input input, Set<String> wanted) throws IOException {
    this.input = input;
    this.wanted = wanted;
    byte[] header = input.bytes().read(0, HEADER_BYTES).array();
    String text = new String(header, StandardCharsets.ISO_8859_1);
    if (text.startsWith("MATLAB 7.3") || text.startsWith("HDF", 1)) {
      throw input.error(
          "it is in MATLAB's v7.3 format (HDF5), which is not read; in EEGLAB, save it again with pop_saveset(EEG, 'version', '7'), or export it as EDF or BrainVision");
    }
    if (!text.endsWith("IM") && !text.endsWith("MI")) {
      throw input.error("it is not a MATLAB file of version 5 to 7; save it again from EEGLAB");
    }
    order = text.endsWith("IM") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
  }

  ByteOrder order() {
    return order;
  }

  Map<String, MatValue> variables() throws IOException {
    Map<String, MatValue> variables = new HashMap<>();
    for (variable = HEADER_BYTES; variable + 8 <= input.bytes().size(); ) {
      long bytes = Integer.toUnsignedLong(input.bytes().read(variable, 8).order(order).getInt(4));
      if (bytes > input.bytes().size() - variable - 8) {
        throw new EOFException();
      }
      try (InputStream stream = open(variable)) {
        in = stream;
        position = 0;
        Tag tag = tag();
        if (tag.type == MATRIX && tag.bytes > 0) {
          Shape shape = shape();
          if (wanted.contains(shape.name)) {
            variables.put(shape.name, content(shape, 0));
          }
        }
      }
      variable += 8 + bytes;
    }
    return variables;
  }

  /** The bytes of an array's values. */
  InputStream values(NumberArray numbers) throws IOException {
    InputStream stream = open(numbers.variable());
    stream.skipNBytes(numbers.offset());
    return stream;
  }

  private InputStream open(long start) throws IOException {
    boolean compressed = input.bytes().read(start, 4).order(order).getInt() == COMPRESSED;
    InputStream raw = new BufferedInputStream(input.bytes().stream(compressed ? start + 8 : start));
    return compressed ? new BufferedInputStream(new InflaterInputStream(raw)) : raw;
  }

  private record Shape(int arrayClass, long count, String name) {}

  private Shape shape() throws IOException {
    ByteBuffer flags = element();
    ByteBuffer dimensions = element();
    if (flags.remaining() < 4) {
      throw damaged();
    }
    double count = 1;
    while (dimensions.remaining() >= 4) {
      count *= Math.max(0, dimensions.getInt());
    }
    byte[] name = element().array();
    return new Shape(flags.getInt() & 0xff, (long) count, TextFiles.field(name, 0, name.length));
  }

  private MatValue content(Shape shape, int depth) throws IOException {
    if (shape.count == 0 || depth > MAX_DEPTH) {
      return MatValue.empty();
    }
    return switch (shape.arrayClass) {
      case CELL_CLASS -> matrix(true, depth + 1);
      case STRUCT_CLASS -> structs(shape.count, depth);
      case CHAR_CLASS -> text();
      default ->
          shape.arrayClass >= FIRST_NUMERIC_CLASS && shape.arrayClass <= LAST_NUMERIC_CLASS
              ? numbers()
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
        MatValue value = matrix(wanted.contains(field), depth + 1);
        if (wanted.contains(field)) {
          element.put(field, value);
        }
      }
      keep(BYTES_PER_VALUE * (1L + element.size()));
      elements.add(Map.copyOf(element));
    }
    return new MatValue.Structs(elements);
  }

  private MatValue text() throws IOException {
    Tag tag = tag();
    byte[] bytes = read((int) Math.min(tag.bytes, MAX_TEXT_BYTES)).array();
    keep(bytes.length);
    boolean wide = tag.type == 4 || tag.type == 17;
    boolean little = order == ByteOrder.LITTLE_ENDIAN;
    return new MatValue.Text(
        wide
            ? new String(bytes, little ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE)
                .trim()
            : TextFiles.field(bytes, 0, bytes.length));
  }

  private MatValue numbers() throws IOException {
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
    long offset = position;
    return tag.bytes < type.bytes()
        ? MatValue.empty()
        : new NumberArray(
            type.get(read(type.bytes()), 0), tag.bytes / type.bytes(), type, variable, offset);
  }

  private ByteBuffer element() throws IOException {
    Tag tag = tag();
    if (tag.bytes > MAX_TEXT_BYTES) {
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

  private void keep(long bytes) {
    keptBytes += bytes;
    if (keptBytes > MAX_KEPT_BYTES) {
      throw input.error("its events and channels take more than 128 MB; remove some events");
    }
  }

  private RuntimeException damaged() {
    return input.damaged("the MATLAB variable at byte " + variable + " is malformed");
  }
}
