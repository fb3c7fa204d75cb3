package dev.phaselock.bridge.file.array;

import dev.phaselock.bridge.file.Bytes;
import dev.phaselock.bridge.file.Contents;
import dev.phaselock.bridge.file.Format;
import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.NumberType;
import dev.phaselock.bridge.file.internal.StoredArray;
import dev.phaselock.bridge.file.internal.StoredArray.Region;
import dev.phaselock.bridge.text.ForeignText;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads what numpy.save writes. The header is matched as text, and nothing in it is evaluated. */
public final class NpyFormat implements Format {
  private static final String MAGIC = "\u0093NUMPY";

  /** NumPy's own limit. */
  private static final int MAX_HEADER_BYTES = 10_000;

  private static final Pattern TYPE = entry("descr", "(?:['\"]([^'\"]*)['\"]|\\[)");
  private static final Pattern FORTRAN_ORDER = entry("fortran_order", "(True|False)");
  private static final Pattern SHAPE = entry("shape", "\\(([\\d\\sL,]*)\\)");

  private static Pattern entry(String key, String value) {
    return Pattern.compile("['\"]" + key + "['\"]\\s*:\\s*" + value);
  }

  @Override
  public List<String> extensions() {
    return List.of("npy");
  }

  @Override
  public boolean hasMagic(String start) {
    return start.startsWith(MAGIC);
  }

  /** Labels and other small arrays lie beside recordings, and have other axes. */
  @Override
  public boolean isRecording(Input input) throws IOException {
    List<Axis> axes = ArrayLayout.given(input);
    return !axes.isEmpty() && ArrayLayout.of(axes, array(input)).isPresent();
  }

  @Override
  public Contents read(Input input) throws IOException {
    return new ArrayContents(input, "NPY", array(input), Double.NaN);
  }

  private static StoredArray array(Input input) throws IOException {
    Bytes file = input.bytes();
    ByteBuffer start = file.read(0, 12);
    if (!StandardCharsets.ISO_8859_1.decode(start).toString().startsWith(MAGIC)) {
      throw input.error(
          "it does not start as an NPY file does, and a pickle is never read; write it with numpy.save");
    }
    int version = start.get(6);
    int headerStart = version == 1 ? 10 : 12;
    long headerBytes = version == 1 ? start.getChar(8) : Integer.toUnsignedLong(start.getInt(8));
    if (version < 1 || version > 3 || headerBytes > MAX_HEADER_BYTES) {
      throw input.error(
          "its header is of an unknown version, or longer than %d bytes; save one plain array with numpy.save"
              .formatted(MAX_HEADER_BYTES));
    }
    String header =
        new String(file.read(headerStart, (int) headerBytes).array(), StandardCharsets.ISO_8859_1);
    String description = value(input, TYPE, header);
    NumberType type = type(input, description);
    long[] shape = shape(input, value(input, SHAPE, header));
    Region region = new Region(file, headerStart + headerBytes);
    double excess = (file.size() - region.start()) - StoredArray.count(shape) * type.bytes();
    if (excess < 0) {
      throw new EOFException();
    }
    if (excess > 0) {
      input.warn("the file goes on after its first array, and only that is read");
    }
    return new StoredArray(
        shape,
        value(input, FORTRAN_ORDER, header).equals("True"),
        type,
        description.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
        () -> region);
  }

  private static String value(Input input, Pattern entry, String header) {
    Matcher match = entry.matcher(header);
    if (!match.find()) {
      throw input.damaged("its header lacks the type, the order or the shape");
    }
    return Objects.requireNonNullElse(match.group(1), "a record");
  }

  private static long[] shape(Input input, String sizes) {
    try {
      // Python 2 wrote an L after each.
      return Arrays.stream(sizes.split("[L\\s]*,\\s*|L\\s*$"))
          .filter(size -> !size.isBlank())
          .mapToLong(size -> Long.parseLong(size.strip()))
          .toArray();
    } catch (NumberFormatException e) {
      throw input.damaged("its shape is not a list of sizes");
    }
  }

  private static NumberType type(Input input, String description) {
    if (description.matches("[<>|=]?O\\d*")) {
      throw input.error(
          "it holds pickled Python objects, which are never read, since a pickle can run code; save an array of numbers with allow_pickle=False");
    }
    Matcher match = Pattern.compile("[<>|=]?([fiu])([1248])").matcher(description);
    NumberType type = null;
    if (match.matches()) {
      int bytes = Integer.parseInt(match.group(2));
      type =
          match.group(1).equals("f")
              ? NumberType.ofFloat(bytes)
              : NumberType.ofInteger(bytes, match.group(1).equals("i"));
    }
    if (type == null) {
      throw input.error(
          "the type of its values is %s; save real numbers, as with astype('float32')"
              .formatted(ForeignText.shortened(description, 20)));
    }
    return type;
  }
}
