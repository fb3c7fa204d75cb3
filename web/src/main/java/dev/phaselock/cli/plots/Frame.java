package dev.phaselock.cli.plots;

import java.util.Arrays;
import java.util.List;

/** The rows of one series at one instant, by column. */
final class Frame {
  /** More than all pairs of 256 channels. Further rows are left out. */
  private static final int MAX_ROWS = 1 << 15;

  final double timeS;

  /** NaN where the table has no such column. */
  final double sample;

  final String label;
  final List<String> measures;
  String[] first;
  String[] second;

  /** Between subjects, the channels of the first and of the second; otherwise empty. */
  String[] firstChannel = {};

  String[] secondChannel = {};
  int size;
  boolean sealed;
  private final float[][] values;

  Frame(double timeS, double sample, String label, List<String> measures, int expectedRows) {
    this.timeS = timeS;
    this.sample = sample;
    this.label = label;
    this.measures = measures;
    first = new String[expectedRows];
    second = new String[expectedRows];
    values = new float[measures.size()][expectedRows];
  }

  void add(String firstKey, String secondKey, Row row, int[] columns) {
    if (size == MAX_ROWS) {
      return;
    }
    if (size == first.length) {
      first = Arrays.copyOf(first, 2 * size);
      second = Arrays.copyOf(second, 2 * size);
      Arrays.setAll(values, m -> Arrays.copyOf(values[m], 2 * size));
    }
    first[size] = firstKey;
    second[size] = secondKey;
    for (int m = 0; m < columns.length; m++) {
      values[m][size] = (float) row.number(columns[m]);
    }
    size++;
  }

  /** Names the channels of the row that is added next. */
  void nameChannels(String a, String b) {
    if (size >= firstChannel.length) {
      firstChannel = Arrays.copyOf(firstChannel, Math.max(first.length, 2 * size));
      secondChannel = Arrays.copyOf(secondChannel, firstChannel.length);
    }
    firstChannel[size] = a;
    secondChannel[size] = b;
  }

  /** One value for each row, and perhaps some spare room. NaN if the table lacks the column. */
  float[] column(String measure) {
    int index = measures.indexOf(measure);
    if (index >= 0) {
      return values[index];
    }
    float[] absent = new float[size];
    Arrays.fill(absent, Float.NaN);
    return absent;
  }

  /**
   * For each row, 1 if its PLV is above its chance level, 0 if it is not, and NaN without either.
   */
  float[] aboveChance() {
    float[] plv = column("plv");
    float[] chance = column("chance_plv");
    float[] above = new float[size];
    for (int row = 0; row < size; row++) {
      above[row] = Float.isNaN(plv[row] + chance[row]) ? Float.NaN : plv[row] > chance[row] ? 1 : 0;
    }
    return above;
  }

  /** How many rows in a row each channel has: one, or one for each frequency of a phase window. */
  int rowsPerChannel() {
    int rows = 1;
    while (rows < size && first[rows].equals(first[0])) {
      rows++;
    }
    return rows;
  }
}
