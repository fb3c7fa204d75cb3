package dev.phaselock.bridge.file.clock;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A least-squares line of lateness against the index. Seconds that lie far off a line of medians,
 * as those of a sender's stall do, are left out of it.
 */
final class Line {
  /** Over a shorter time, jitter can hide a crystal's error. */
  private static final double TRUSTED_SECONDS = 10;

  private static final int LEAST_PIECES = 5;
  private static final int MOST_PIECES = 4096;

  /** In median deviations, of which 1.48 make a standard one. */
  private static final double FAR = 8;

  private static final double LEAST_FAR_SECONDS = 1e-4;

  private final double rateHz;
  private final List<Moments> pieces = new ArrayList<>(1);
  private long pieceSamples;
  private long count;
  private @Nullable Moments kept;

  Line(double rateHz) {
    this.rateHz = rateHz;
    pieceSamples = Math.max(1, Math.round(rateHz));
  }

  void add(long index, double lateSeconds) {
    if (count % pieceSamples == 0) {
      if (pieces.size() == MOST_PIECES) {
        joinPairs();
      }
      pieces.add(new Moments());
    }
    pieces.get(pieces.size() - 1).add(index, lateSeconds);
    count++;
    kept = null;
  }

  long count() {
    return count;
  }

  double seconds(double index) {
    return index / rateHz + kept().meanLate + slope() * (index - kept().meanIndex);
  }

  double index(double seconds) {
    return kept().meanIndex + (seconds - seconds(kept().meanIndex)) * fittedHz();
  }

  double fittedHz() {
    return 1 / (1 / rateHz + slope());
  }

  /** The root mean square of what the line leaves. */
  double scatterSeconds() {
    return Math.sqrt(Math.max(0, kept().lateSquares - slope() * kept().products) / kept().count);
  }

  private double slope() {
    Moments sums = kept();
    double slope = sums.indexSquares > 0 ? sums.products / sums.indexSquares : 0;
    boolean clear =
        count / rateHz >= TRUSTED_SECONDS || slope * sums.products > 0.9 * sums.lateSquares;
    return clear && slope * rateHz > -0.9 ? slope : 0;
  }

  private void joinPairs() {
    for (int i = 0; i < MOST_PIECES / 2; i++) {
      pieces.get(2 * i).add(pieces.get(2 * i + 1));
      pieces.set(i, pieces.get(2 * i));
    }
    pieces.subList(MOST_PIECES / 2, MOST_PIECES).clear();
    pieceSamples *= 2;
  }

  private Moments kept() {
    if (kept == null) {
      double[] distances = pieces.size() < LEAST_PIECES ? new double[pieces.size()] : distances();
      double far =
          pieces.isEmpty()
              ? 0
              : Math.max(LEAST_FAR_SECONDS, FAR * Stamps.median(distances.clone()));
      kept = new Moments();
      for (int i = 0; i < pieces.size(); i++) {
        if (distances[i] <= far) {
          kept.add(pieces.get(i));
        }
      }
    }
    return kept;
  }

  /** How far each piece lies from the line of medians. */
  private double[] distances() {
    int lag = Math.max(1, pieces.size() / 3);
    double[] slopes = new double[pieces.size() - lag];
    Arrays.setAll(
        slopes,
        i ->
            (pieces.get(i + lag).meanLate - pieces.get(i).meanLate)
                / (pieces.get(i + lag).meanIndex - pieces.get(i).meanIndex));
    double slope = Stamps.median(slopes);
    double[] levels =
        pieces.stream().mapToDouble(each -> each.meanLate - slope * each.meanIndex).toArray();
    double level = Stamps.median(levels.clone());
    return Arrays.stream(levels).map(each -> Math.abs(each - level)).toArray();
  }
}
