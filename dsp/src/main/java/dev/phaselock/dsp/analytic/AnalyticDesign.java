package dev.phaselock.dsp.analytic;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One band's filters for one sampling rate. Any number of streams may share it. A row is one sample
 * of the decimated signal, so row m is sample m·step.
 */
public final class AnalyticDesign {
  private static final int MAX_STEP = 1 << 18;

  /** Below this gain, 5 mV of mains leaves less than 0.2 µV. */
  private static final double NEGLIGIBLE_GAIN = 4e-5;

  private static final double MAINS_TOLERANCE_HZ = 0.25;

  /**
   * The settings that all bands share.
   *
   * @param lookahead null for automatic; a band given by its edges always has its own
   */
  public record Spec(int ensemble, @Nullable Duration lookahead, long seed, Notch notch) {
    /** Without a notch. */
    public Spec(int ensemble, @Nullable Duration lookahead, long seed) {
      this(ensemble, lookahead, seed, Notch.NONE);
    }
  }

  private final Band band;
  private final double rateHz;
  private final int order;
  private final int step;
  private final List<Notch.Line> notched;

  final Decimator decimator;
  final BandFilter filter;

  /** Null if no line of the notch reaches the band. */
  final NotchStream.@Nullable Design notch;

  /** Throws {@link IllegalArgumentException} with the reason if the band does not fit the rate. */
  public AnalyticDesign(Band band, Spec spec, double rateHz) {
    this.band = band;
    this.rateHz = rateHz;
    order =
        band.byEdges() || band.order() > 0
            ? band.order()
            : Elliptic.order(band.passHz(), band.stopHz(), rateHz);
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
    filter =
        band.byEdges()
            ? new EdgeFilter(band, spec, rateHz, step, (decimator.sums().half() + step - 1) / step)
            : new EllipticFilter(band, order, spec, rateHz, step);
    notched = reaching(spec.notch());
    notch =
        notched.isEmpty()
            ? null
            : new NotchStream.Design(
                NotchFilter.design(band, notched, rateHz / step),
                MainsJumps.Design.of(band, notched, rateHz / step));
  }

  public Band band() {
    return band;
  }

  public double rateHz() {
    return rateHz;
  }

  /** The elliptic filter's order, or 0 for a band given by its edges. */
  public int order() {
    return order;
  }

  /** Output is at the multiples of this many samples. */
  public int step() {
    return step;
  }

  public long lookaheadSamples() {
    return (long) (filter.reach().lookahead() + notchRows()) * step;
  }

  /** How far from a segment's edges a sample must be to count as settled. */
  public long settlingSamples() {
    return (long) (filter.reach().settling() + notchRows()) * step;
  }

  /** The longest that a sample waits for its output. */
  public long maxDelaySamples() {
    return lookaheadSamples() + (long) filter.reach().block() * step + decimator.sums().half();
  }

  /** The share of the impulse response's RMS that lies beyond the look-ahead. */
  public double truncationError() {
    return filter.truncationError();
  }

  /** The unperturbed filter's gain for a tone, without the notch. */
  public double gain(double frequencyHz) {
    double cycles = (frequencyHz - band.centerHz()) * step / rateHz;
    // What lies further out is stopped by the decimator.
    return Math.abs(cycles) > 0.5 ? 0 : filter.gain(cycles);
  }

  /** The lines of some mains that the band's own filter does not stop. */
  public List<Notch.Line> reaching(Notch mains) {
    return mains.lines(rateHz).stream().filter(line -> reaches(line.frequencyHz())).toList();
  }

  private boolean reaches(double frequencyHz) {
    double nearer = Math.copySign(MAINS_TOLERANCE_HZ, band.centerHz() - frequencyHz);
    return Math.max(gain(frequencyHz), gain(frequencyHz + nearer)) > NEGLIGIBLE_GAIN;
  }

  /** The lines that the notch removes from this band. */
  public List<Notch.Line> notched() {
    return notched;
  }

  /** How far from one of those lines the notch has half its effect. */
  public double notchHalfWidthHz(Notch.Line line) {
    return NotchFilter.halfWidthHz(band, line);
  }

  int notchRows() {
    return notch == null ? 0 : notch.taps().half();
  }
}
