package dev.phaselock.dsp.summary;

import dev.phaselock.dsp.analytic.Band;
import dev.phaselock.dsp.locking.Measure;
import dev.phaselock.dsp.locking.PlvDesign;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/**
 * What to summarize in one band. A cell is a row of the summary: first each pair of leads, and then
 * each pair of regions.
 */
public final class SummaryDesign {
  private static final long MAX_VALUES_PER_LABEL = 1 << 19;
  private static final long MAX_VALUES = 1 << 21;
  private static final int MAX_LABELS = 1000;

  /** With fewer rows, a thinned window would lock more than the whole one does. */
  private static final int LEAST_ROWS = 64;

  /** A rhythm of the EEG remembers its phase for about a second, however wide the band is. */
  private static final double LEAST_SHIFT_S = 1.5;

  /** Two regions, and the pairs of leads between them by their places in the results. */
  public record RegionPair(String a, String b, int[] pairs) {}

  /**
   * Which windows count.
   *
   * @param labels gives the label under which a window with this text counts, if it does
   */
  public record Selection(boolean settledOnly, Function<String, Optional<String>> labels) {}

  private final PlvDesign plv;
  private final List<RegionPair> regions;
  private final List<Measure> further;
  private final Selection selection;
  private final int widestStride;
  private final double leastShift;
  private final int[] firstLeads;
  private final int[] secondLeads;

  /**
   * Throws {@link IllegalArgumentException} with the reason if the summary is beyond a limit.
   *
   * @param rateHz of the samples in which windows are stated
   */
  public SummaryDesign(
      PlvDesign plv, Band band, double rateHz, List<RegionPair> regions, Selection selection) {
    this.plv = plv;
    this.regions = List.copyOf(regions);
    this.selection = selection;
    further = plv.measures().stream().sorted().toList();
    if ((long) cells() * measures() > MAX_VALUES_PER_LABEL) {
      throw new IllegalArgumentException(
          "its summary has more than the limit of "
              + MAX_VALUES_PER_LABEL
              + " pairs times measures; name fewer channels or measures");
    }
    // The debiased wPLI takes rows for independent, so its chance value depends on their number.
    widestStride =
        further.contains(Measure.WPLI_DEBIASED)
            ? 1
            : (int) Math.max(1, rateHz / plv.step() / (3 * (band.passHz() + band.stopHz())));
    leastShift = rateHz * Math.max(LEAST_SHIFT_S, 0.6 / band.passHz());
    firstLeads = new int[plv.pairs().count()];
    secondLeads = new int[firstLeads.length];
    plv.pairs()
        .forEach(
            (pair, a, b) -> {
              firstLeads[pair] = a;
              secondLeads[pair] = b;
            });
  }

  public PlvDesign plv() {
    return plv;
  }

  public List<RegionPair> regions() {
    return regions;
  }

  public int pairs() {
    return plv.pairs().count();
  }

  public int cells() {
    return pairs() + regions.size();
  }

  /** The PLV, and the further measures. */
  public int measures() {
    return 1 + plv.measures().size();
  }

  public int maxLabels() {
    return (int) Math.min(MAX_LABELS, MAX_VALUES / Math.max(1, (long) cells() * measures()));
  }

  /** The measures beside the PLV, in the order of their statistics. */
  public List<Measure> further() {
    return further;
  }

  public int firstLead(int pair) {
    return firstLeads[pair];
  }

  public int secondLead(int pair) {
    return secondLeads[pair];
  }

  public Selection selection() {
    return selection;
  }

  /** The samples after which a signal is taken to have forgotten its phase. */
  double leastShift() {
    return leastShift;
  }

  /** The analytic signal is oversampled, so surrogates need only every stride-th of its rows. */
  int stride(int rows) {
    return Math.max(1, Math.min(widestStride, rows / LEAST_ROWS));
  }

  /**
   * Each measure's cells in turn, from its pairs. A cell is NaN unless its leads are usable, and a
   * pair of regions has the mean of those of its pairs that are.
   */
  float[] cells(float[] plv, Map<Measure, float[]> others, boolean[] usable) {
    float[] cells = new float[measures() * cells()];
    for (int measure = 0, at = 0; measure < measures(); measure++, at += cells()) {
      float[] values =
          measure == 0 ? plv : Objects.requireNonNull(others.get(further.get(measure - 1)));
      for (int pair = 0; pair < firstLeads.length; pair++) {
        cells[at + pair] =
            usable[firstLeads[pair]] && usable[secondLeads[pair]] ? values[pair] : Float.NaN;
      }
      for (int region = 0; region < regions.size(); region++) {
        cells[at + pairs() + region] = mean(cells, at, regions.get(region).pairs());
      }
    }
    return cells;
  }

  private static float mean(float[] values, int at, int[] places) {
    double sum = 0;
    int count = 0;
    for (int place : places) {
      if (!Float.isNaN(values[at + place])) {
        sum += values[at + place];
        count++;
      }
    }
    return (float) (sum / count);
  }
}
