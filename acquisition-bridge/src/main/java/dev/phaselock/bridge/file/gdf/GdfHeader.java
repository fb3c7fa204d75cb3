package dev.phaselock.bridge.file.gdf;

import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.NumberType;
import dev.phaselock.bridge.file.RecordLayout.Field;
import dev.phaselock.bridge.file.Timeline;
import dev.phaselock.bridge.text.Decimals;
import dev.phaselock.bridge.text.TextFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoField;

/** The binary header of a GDF file. The fields about the patient are never decoded. */
final class GdfHeader {
  private static final int PART_BYTES = 256;

  /** ISO/IEEE 11073-10101 codes the volt so, and adds a code for the decimal prefix. */
  private static final int VOLT = 4256;

  private final Input input;
  private final ByteBuffer main;
  private final ByteBuffer perSignal;
  private final double version;
  private final boolean first;
  private final int signals;

  GdfHeader(Input input) throws IOException {
    this.input = input;
    main = input.bytes().read(0, PART_BYTES);
    version = Decimals.parse(text(main, 4, 4));
    if (!name().startsWith("GDF ") || !(version < 3)) {
      throw input.error(
          "it does not start as a file of GDF 1 or 2 does; convert it to one, or to EDF");
    }
    first = version < 1.9;
    signals = input.channelCount(first ? main.getInt(252) : main.getChar(252));
    perSignal = input.bytes().read(PART_BYTES, signals * PART_BYTES);
    if (bytes() < (signals + 1L) * PART_BYTES || bytes() > input.bytes().size()) {
      throw input.damaged("the header's size (byte 184) does not fit its signals and the file");
    }
  }

  String name() {
    return text(main, 0, 8);
  }

  double version() {
    return version;
  }

  int signals() {
    return signals;
  }

  long bytes() {
    return first ? main.getLong(184) : (long) main.getChar(184) * PART_BYTES;
  }

  long records() {
    return main.getLong(236);
  }

  /** A record's duration is a fraction, or from version 2.21 on a double. */
  double rateHz(long samplesPerRecord) {
    double rateHz =
        version >= 2.21
            ? samplesPerRecord / main.getDouble(244)
            : (double) samplesPerRecord
                * Integer.toUnsignedLong(main.getInt(248))
                / Integer.toUnsignedLong(main.getInt(244));
    if (!Double.isFinite(rateHz)) {
      throw input.damaged("the duration of a record (byte 244) is not a number above 0");
    }
    return Math.abs(rateHz - Math.rint(rateHz)) < 1e-12 * rateHz ? Math.rint(rateHz) : rateHz;
  }

  /** The fields for {@link Timeline#startAtLocal}. */
  int[] start() {
    if (first) {
      return Timeline.compactTime(text(main, 168, 16));
    }
    // Days since the year 0, as MATLAB counts them, with 32 binary places.
    long days = Integer.toUnsignedLong(main.getInt(172));
    if (days < 367 || days > 3_000_000) {
      return new int[] {0};
    }
    long micros = Math.round(Integer.toUnsignedLong(main.getInt(168)) * 0x1p-32 * 86_400e6);
    LocalDateTime time =
        LocalDate.of(0, 1, 1).plusDays(days - 1).atStartOfDay().plusNanos(micros * 1000);
    return new int[] {
      time.getYear(),
      time.getMonthValue(),
      time.getDayOfMonth(),
      time.getHour(),
      time.getMinute(),
      time.getSecond(),
      time.get(ChronoField.NANO_OF_SECOND)
    };
  }

  String label(int signal) {
    return text(perSignal, 16 * signal, 16);
  }

  String unit(int signal) {
    int width = first ? 8 : 6;
    String text = text(perSignal, 96 * signals + width * signal, width);
    return switch (first ? 0 : perSignal.getChar(102 * signals + 2 * signal)) {
      case VOLT -> "V";
      case VOLT + 18 -> "mV";
      case VOLT + 19 -> "uV";
      case VOLT + 20 -> "nV";
      default -> text;
    };
  }

  Field field(int signal, long offset) {
    long count = Integer.toUnsignedLong(perSignal.getInt(216 * signals + 4 * signal));
    NumberType limits = first ? NumberType.INT64 : NumberType.FLOAT64;
    return Field.ofRanges(
        offset,
        count,
        type(signal),
        range(120, signal, limits),
        range(104, signal, NumberType.FLOAT64));
  }

  private static String text(ByteBuffer part, int at, int length) {
    byte[] bytes = new byte[length];
    part.get(at, bytes);
    return TextFiles.field(bytes, 0, length);
  }

  private double[] range(int bytesBefore, int signal, NumberType type) {
    int at = bytesBefore * signals + 8 * signal;
    return new double[] {type.get(perSignal, at), type.get(perSignal, at + 8 * signals)};
  }

  private NumberType type(int signal) {
    int code = perSignal.getInt(220 * signals + 4 * signal);
    return switch (code) {
      case 0, 1 -> NumberType.INT8;
      case 2 -> NumberType.UINT8;
      case 3 -> NumberType.INT16;
      case 4 -> NumberType.UINT16;
      case 5 -> NumberType.INT32;
      case 6 -> NumberType.UINT32;
      case 7 -> NumberType.INT64;
      case 16 -> NumberType.FLOAT32;
      case 17 -> NumberType.FLOAT64;
      case 255 + 24 -> NumberType.INT24;
      case 511 + 24 -> NumberType.UINT24;
      default ->
          throw input.error(
              "channel %d has the number type %d, which is not read; save it as int16 or float32"
                  .formatted(signal + 1, code));
    };
  }
}
