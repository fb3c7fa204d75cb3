package dev.phaselock.dsp.analytic;

import dev.phaselock.dsp.signal.SampleClock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * One band's filters for one sampling rate. Any number of streams may share it. A row is one sample
 * of the decimated signal, so row m is sample m·step.
 */
public final class AnalyticDesign {
  /** The automatic look-ahead cuts off this share of the impulse response's RMS. */
  private static final double AUTO_TAIL = 0.005;

  private static final int MAX_LOOKAHEAD_ROWS = 16_384;
  private static final int MAX_STEP = 1 << 18;

  /**
   * The settings that all bands share.
   *
   * @param lookahead null for automatic
   */
  public record Spec(int ensemble, @Nullable Duration lookahead, long seed) {}

  private final Band band;
  private final double rateHz;
  private final int order;
  private final int step;
  private final double truncationError;

  final Decimator decimator;
  final List<EnsembleFilter> members = new ArrayList<>();
  final int lookaheadRows;
  final int settlingRows;

  /** Backward passes end at the multiples of this. Shorter blocks lower the delay and cost more. */
  final int blockRows;

  /** Throws {@link IllegalArgumentException} with the reason if the band does not fit the rate. */
  public AnalyticDesign(Band band, Spec spec, double rateHz) {
    this.band = band;
    this.rateHz = rateHz;
    order = band.order() > 0 ? band.order() : Elliptic.order(band.passHz(), band.stopHz(), rateHz);
    if (order > Band.MAX_ORDER) {
      throw new IllegalArgumentException(
          "its edges need a filter of order "
              + order
              + ", above the limit of "
              + Band.MAX_ORDER
              + "; move stop away from pass");
    }
    step = (int) Math.max(1, Math.floor(rateHz / (16 * band.stopHz())));
    if (step > MAX_STEP) {
      throw new IllegalArgumentException("it is too narrow for this rate; widen it");
    }
    decimator = Decimator.of(band, rateHz, step);
    List<Section> sections = Elliptic.lowPass(order, band.passHz(), rateHz / step);
    members.add(EnsembleFilter.of(sections, Elliptic.gainAtZero(order)));
    Random random = new Random(spec.seed());
    while (members.size() < spec.ensemble()) {
      members.add(EnsembleFilter.perturbed(sections, Elliptic.gainAtZero(order), random));
    }
    double[] tails = members.get(0).tails(responseRows(sections));
    settlingRows = firstBelow(tails, AUTO_TAIL);
    Duration lookahead = spec.lookahead();
    long rows =
        lookahead == null
            ? settlingRows
            : Math.max(1, (SampleClock.samples(lookahead, rateHz) + step - 1) / step);
    if (rows > MAX_LOOKAHEAD_ROWS) {
      throw new IllegalArgumentException(
          "its look-ahead is above the limit of "
              + MAX_LOOKAHEAD_ROWS
              + " decimated samples; shorten it, or lower the order");
    }
    lookaheadRows = (int) rows;
    blockRows = (lookaheadRows + 1) / 2;
    truncationError = lookaheadRows < tails.length ? tails[lookaheadRows] : 0;
  }

  public Band band() {
    return band;
  }

  public double rateHz() {
    return rateHz;
  }

  public int order() {
    return order;
  }

  /** Output is at the multiples of this many samples. */
  public int step() {
    return step;
  }

  public long lookaheadSamples() {
    return (long) lookaheadRows * step;
  }

  /** How far from a segment's edges a sample must be to count as settled. */
  public long settlingSamples() {
    return (long) settlingRows * step;
  }

  /** The longest that a sample waits for its output. */
  public long maxDelaySamples() {
    return (long) (lookaheadRows + blockRows) * step + decimator.sums().half();
  }

  /** The share of the impulse response's RMS that lies beyond the look-ahead. */
  public double truncationError() {
    return truncationError;
  }

  /** Long enough for the slowest pole to fall by e^16. */
  private static int responseRows(List<Section> sections) {
    double slowest =
        sections.stream().mapToDouble(section -> section.pole().modulus()).max().orElseThrow();
    return (int) Math.min(8.0 * MAX_LOOKAHEAD_ROWS, 64 - 16 / Math.log(slowest));
  }

  private static int firstBelow(double[] falling, double level) {
    int n = 0;
    while (n < falling.length && falling[n] >= level) {
      n++;
    }
    return n;
  }
}
