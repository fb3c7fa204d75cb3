package dev.phaselock.jobs.alerts;

import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.dsp.analytic.AnalyticRows;
import dev.phaselock.jobs.stage.Layout;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/** What an alert compares with its threshold. */
sealed interface Quantity permits Quantity.OfRecording, GroupQuantity {
  /** The names for one value that belongs to no one channel. */
  List<String> WHOLE = List.of("");

  /** Such as {@code plv of alpha at C3-C4}. Saved state holds its digest. */
  String text();

  Scale scale();

  /**
   * The values that can occur.
   *
   * @param unit with a space before it, or empty
   */
  record Scale(double least, double most, String unit) {
    static final Scale SHARE = new Scale(0, 1, "");
    static final Scale SIGNED = new Scale(-1, 1, "");
    static final Scale COUNT = new Scale(0, Double.POSITIVE_INFINITY, "");
    static final Scale MICROVOLTS = new Scale(0, Double.POSITIVE_INFINITY, " µV");

    String range() {
      return Double.isInfinite(most)
          ? Numbers.plain(least) + unit + " or more"
          : "from " + Numbers.plain(least) + " to " + Numbers.plain(most);
    }
  }

  /** A quantity among one recording's results. */
  non-sealed interface OfRecording extends Quantity {
    /** The key of the section that computes it. */
    String section();

    /** Throws {@code UnsuitableException}, as its reader may, if the recording cannot give it. */
    Reader open(Layout layout, Values values);
  }

  /** Picks the quantity out of all that a recording's stages give. */
  interface Reader {
    void record(SpecificRecord record);

    default void analytic(AnalyticRows rows) {}
  }

  /** Takes the values of one instant. */
  interface Values {
    /**
     * The array is only lent, and holds NaN where a value is empty or not settled.
     *
     * @param position a sample, or a group's wall time in microseconds
     */
    void add(long position, List<String> channels, double[] values);
  }
}
