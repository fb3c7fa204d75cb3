package dev.phaselock.bridge.file;

import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * Binary samples in records of equal size, each with some samples of one signal, then of the next.
 * Multiplexed data has one sample in a record, and vectorized data has one record.
 *
 * @param start the position of the first record in the file
 */
public record RecordLayout(
    Bytes file, long start, long recordBytes, long records, ByteOrder order, List<Field> fields)
    implements StoredSamples {

  /** One signal's part of a record. Its value is {@code stored * gain + bias}. */
  public record Field(long offset, long count, NumberType type, double gain, double bias) {
    public long bytes() {
      return count * type.bytes();
    }

    /** The field that maps a range of stored values onto a range of physical ones. */
    public static Field ofRanges(
        long offset, long count, NumberType type, double[] digital, double[] physical) {
      double gain = (physical[1] - physical[0]) / (digital[1] - digital[0]);
      return new Field(offset, count, type, gain, physical[0] - digital[0] * gain);
    }

    /** Why the values cannot be read, or empty. */
    public String problem() {
      if (count == 0) {
        return "it has no samples";
      }
      return gain != 0 && Double.isFinite(gain) && Double.isFinite(bias)
          ? ""
          : "its physical or digital range is zero or not a number";
    }
  }

  /**
   * The number of records to read: those that the header states, or as many as are whole.
   *
   * @param stated negative or zero if the header was never completed
   */
  public static long wholeRecords(Input input, long dataBytes, long recordBytes, long stated) {
    long whole = recordBytes == 0 ? 0 : Math.max(0, dataBytes) / recordBytes;
    if (stated > whole) {
      input.warn("the file is cut short: it holds %d whole records of %d".formatted(whole, stated));
    } else if (stated <= 0 && whole > 0) {
      input.warn(
          "the file was not closed, or is still being written; it is read as far as it goes");
    }
    return stated > 0 ? Math.min(stated, whole) : whole;
  }

  /** Records of {@code perRecord} samples of each signal, all of one type. */
  public static RecordLayout ofOneType(
      Bytes file,
      long start,
      long records,
      long perRecord,
      NumberType type,
      ByteOrder order,
      double[] gains) {
    List<Field> fields = new ArrayList<>();
    for (double gain : gains) {
      fields.add(new Field(fields.size() * perRecord * type.bytes(), perRecord, type, gain, 0));
    }
    return new RecordLayout(
        file, start, gains.length * perRecord * type.bytes(), records, order, fields);
  }

  /** The samples of the first signal. */
  @Override
  public long count() {
    return records * fields.get(0).count;
  }

  @Override
  public Rows rows(int[] signals, double[] factors) {
    List<Field> chosen = new ArrayList<>();
    for (int c = 0; c < signals.length; c++) {
      Field field = fields.get(signals[c]);
      chosen.add(
          new Field(
              field.offset,
              field.count,
              field.type,
              field.gain * factors[c],
              field.bias * factors[c]));
    }
    return new BinaryRecordDecoder(this, chosen);
  }
}
