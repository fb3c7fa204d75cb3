package dev.phaselock.bridge.file.edf;

import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.text.Decimals;
import dev.phaselock.bridge.text.TextFiles;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The fixed-width text at the start of an EDF file. The patient's field is never decoded. */
final class EdfHeader {
  private static final int PART_BYTES = 256;
  private static final Pattern THREE_NUMBERS =
      Pattern.compile("(\\d\\d?|yy) ?\\D ?(\\d\\d?) ?\\D ?(\\d\\d?|yy)");
  private static final Pattern FULL_YEAR = Pattern.compile("^Startdate \\d\\d-\\w{3}-(\\d{4})");

  private final Input input;
  private final byte[] main;
  private final byte[] perSignal;
  private final int signals;
  private final double recordSeconds;

  EdfHeader(Input input) throws IOException {
    this.input = input;
    main = input.bytes().read(0, PART_BYTES).array();
    // Some of Emotiv's programs write a date for the version. The header's size then tells.
    boolean sized = number(main, 184, 8) == PART_BYTES * (number(main, 252, 4) + 1);
    if (!isBdf() && !text(main, 0, 8).equals("0") && !sized) {
      throw input.error(
          "it does not start as an EDF or BDF file does; check its format and its extension");
    }
    signals = input.channelCount(whole(main, 252, 4, "the number of signals"));
    perSignal = input.bytes().read(PART_BYTES, signals * PART_BYTES).array();
    recordSeconds = number(main, 244, 8);
    if (!TextFiles.isUtf8(perSignal, 0, 16 * signals)) {
      input.warn("the channels' names are not UTF-8, and are read as Windows-1252");
    }
    if (number(main, 184, 8) != bytes()) {
      throw input.damaged("the header's size (byte 184) does not fit its " + signals + " signals");
    }
  }

  boolean isBdf() {
    return main[0] == (byte) 0xff;
  }

  /** As ActiView describes its channels. Other programs also write BDF. */
  boolean hasActiveElectrodes() {
    return isBdf() && text(perSignal, 16 * signals, 80).startsWith("Active Electrode");
  }

  boolean isDiscontinuous() {
    return text(main, 192, 44).startsWith("DF+D", 1);
  }

  int signals() {
    return signals;
  }

  int bytes() {
    return PART_BYTES * (signals + 1);
  }

  /** Negative if the recording is not finished. */
  long records() {
    double stated = number(main, 236, 8);
    return Double.isNaN(stated) ? -1 : (long) stated;
  }

  double recordSeconds() {
    return recordSeconds;
  }

  /** Divides in decimal, so that 7 samples in 0.07 s are 100 Hz exactly. */
  double rateHz(long samplesPerRecord) {
    if (!(recordSeconds > 0 && Double.isFinite(recordSeconds))) {
      throw input.damaged("the duration of a record (byte 244) is not a number above 0");
    }
    return recordSeconds == 1
        ? (double) samplesPerRecord
        : BigDecimal.valueOf(samplesPerRecord)
            .divide(BigDecimal.valueOf(recordSeconds), MathContext.DECIMAL128)
            .doubleValue();
  }

  /** Year, month, day, hour, minute and second, or a year of 0 if there is no date. */
  int[] start() {
    Matcher date = THREE_NUMBERS.matcher(text(main, 168, 8));
    Matcher time = THREE_NUMBERS.matcher(text(main, 176, 8));
    if (!date.matches() || !time.matches()) {
      return new int[] {0};
    }
    // Two-digit years run from 1985 to 2084. EDF+ gives the whole year as well.
    Matcher fullYear = FULL_YEAR.matcher(text(main, 88, 80));
    int shortYear = group(date, 3);
    int year = fullYear.find() ? group(fullYear, 1) : shortYear + (shortYear < 85 ? 2000 : 1900);
    return new int[] {
      year, group(date, 2), group(date, 1), group(time, 1), group(time, 2), group(time, 3)
    };
  }

  String label(int signal) {
    return text(perSignal, 16 * signal, 16);
  }

  boolean isAnnotations(int signal) {
    return label(signal).regionMatches(true, 1, "DF Annotations", 0, 14);
  }

  String unit(int signal) {
    return text(perSignal, column(96, signal), 8);
  }

  double[] physicalRange(int signal) {
    return range(104, signal);
  }

  double[] digitalRange(int signal) {
    return range(120, signal);
  }

  long samplesPerRecord(int signal) {
    int at = column(216, signal);
    double count = number(perSignal, at, 8);
    if (!(count >= 0 && count < 1e8) || count != Math.rint(count)) {
      throw input.damaged(
          "the samples per record of signal %d (byte %d) are not a whole number"
              .formatted(signal + 1, PART_BYTES + at));
    }
    return (long) count;
  }

  private double[] range(int bytesBefore, int signal) {
    return new double[] {
      number(perSignal, column(bytesBefore, signal), 8),
      number(perSignal, column(bytesBefore + 8, signal), 8)
    };
  }

  /** Where an eight-byte field is, given the bytes that each signal has in the fields before it. */
  private int column(int bytesBefore, int signal) {
    return bytesBefore * signals + 8 * signal;
  }

  private double whole(byte[] bytes, int at, int length, String what) {
    double value = number(bytes, at, length);
    if (Double.isNaN(value)) {
      throw input.damaged(what + " (byte " + at + ") is not a number");
    }
    return value;
  }

  private static int group(Matcher match, int group) {
    return match.group(group).equals("yy") ? 0 : Integer.parseInt(match.group(group));
  }

  /** Some recorders write the decimal comma of their country. */
  private static double number(byte[] bytes, int at, int length) {
    return Decimals.parse(text(bytes, at, length).replace(',', '.'));
  }

  private static String text(byte[] bytes, int at, int length) {
    return TextFiles.field(bytes, at, length);
  }
}
