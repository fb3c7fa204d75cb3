package dev.phaselock.dsp.causal;

import dev.phaselock.dsp.signal.Complex;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;

/**
 * Compares one horizon's forecasts with the truth that comes after them. That shows, on samples
 * that no fit has seen, how much the other channels help and how wide the interval must be.
 */
final class ErrorModel {
  private static final double RECENT_SECONDS = 10;
  private static final double LASTING_SECONDS = 60;
  private static final double CALIBRATION_SECONDS = 5;

  /** Misses grow a little in a burst of the rhythm, and with the lead's broadband power. */
  private static final double BURST_SHARE = 0.15;

  private static final double BROADBAND_SHARE = 0.3;

  /** The other channels are trusted in full until this many seconds of evidence outweigh that. */
  private static final double PRIOR_SECONDS = 10;

  /** The truth itself is no more exact than this, since its filter is cut. */
  private static final double NARROWEST_RAD = Math.toRadians(0.5);

  private static final double DRIFT_SECONDS = 5;

  /** In standard deviations of the mean turn of a model that fits. */
  private static final double DRIFT_LIMIT = 3;

  private final double tickHz;
  private final double widthHz;
  private long count;
  private double usualSquare;
  private double usualPower;

  /** The recent mean of the own model's miss across its estimate, which is a bias of the phase. */
  private double turn;

  // Recent means of the own model's squared miss, its product with the correction, and the
  // correction's square. The last two are also kept for longer, which steadies their ratio.
  private double missSquare;
  private double product;
  private double correctionSquare;
  private double lastingProduct;
  private double lastingSquare;

  ErrorModel(CausalDesign design) {
    tickHz = design.tickHz;
    widthHz = design.highHz - design.lowHz;
  }

  /** See {@link Forecast#spread}. The power is that of {@link ArtefactGuard}. */
  double spread(Complex own, double power) {
    if (usualSquare == 0) {
      return 1;
    }
    return (1 - BURST_SHARE - BROADBAND_SHARE)
        + BURST_SHARE * dot(own, own) / usualSquare
        + BROADBAND_SHARE * power / usualPower;
  }

  void add(Forecast forecast, double power, Complex truth) {
    Complex miss = truth.minus(forecast.own());
    Complex correction = forecast.correction();
    count++;
    double rate = Math.max(1.0 / count, 1 / (RECENT_SECONDS * tickHz));
    usualSquare += rate * (dot(forecast.own(), forecast.own()) - usualSquare);
    double across = miss.times(forecast.own().conjugate()).im() / forecast.spread();
    turn += (across - turn) / (DRIFT_SECONDS * tickHz);
    usualPower += rate * (power - usualPower);
    double newProduct = dot(miss, correction) / forecast.spread();
    double newSquare = dot(correction, correction) / forecast.spread();
    missSquare += rate * (dot(miss, miss) / forecast.spread() - missSquare);
    product += rate * (newProduct - product);
    correctionSquare += rate * (newSquare - correctionSquare);
    double lastingRate = Math.max(1.0 / count, 1 / (LASTING_SECONDS * tickHz));
    lastingProduct += lastingRate * (newProduct - lastingProduct);
    lastingSquare += lastingRate * (newSquare - lastingSquare);
  }

  /** Whether the phase has lately been biased beyond chance, as when the frequency has moved. */
  boolean hasDrifted() {
    double independent = 2 * DRIFT_SECONDS * widthHz;
    return turn * turn > DRIFT_LIMIT * DRIFT_LIMIT * missSquare * usualSquare / (2 * independent);
  }

  boolean isCalibrated() {
    return (double) count >= CALIBRATION_SECONDS * tickHz;
  }

  /** The share of the correction that has given the least error, from 0 to 1. */
  private double trust() {
    if (lastingSquare == 0) {
      return 0;
    }
    double seconds = Math.min((double) count / tickHz, 2 * LASTING_SECONDS);
    double best =
        (seconds * lastingProduct / lastingSquare + PRIOR_SECONDS) / (seconds + PRIOR_SECONDS);
    return Math.max(0, Math.min(1, best));
  }

  Complex blend(Forecast forecast) {
    return forecast.own().plus(forecast.correction().times(trust()));
  }

  /** The half-width of the 90% interval around {@link #blend}, which has this amplitude. */
  double halfWidthRad(Forecast forecast, double amplitude) {
    double trust = dot(forecast.correction(), forecast.correction()) > 0 ? trust() : 0;
    double square = missSquare - 2 * trust * product + trust * trust * correctionSquare;
    return (double) count < tickHz || square <= 0
        ? PhaseInterval.WIDEST_RAD
        : Math.max(
            NARROWEST_RAD,
            PhaseInterval.halfWidthRad(amplitude / Math.sqrt(square * forecast.spread())));
  }

  private static double dot(Complex a, Complex b) {
    return a.re() * b.re() + a.im() * b.im();
  }

  void save(StateWriter out) {
    out.putLong(count);
    out.putDouble(usualSquare);
    out.putDouble(usualPower);
    out.putDouble(turn);
    out.putDouble(missSquare);
    out.putDouble(product);
    out.putDouble(correctionSquare);
    out.putDouble(lastingProduct);
    out.putDouble(lastingSquare);
  }

  void restore(StateReader in) {
    count = in.getLong();
    usualSquare = in.getDouble();
    usualPower = in.getDouble();
    turn = in.getDouble();
    missSquare = in.getDouble();
    product = in.getDouble();
    correctionSquare = in.getDouble();
    lastingProduct = in.getDouble();
    lastingSquare = in.getDouble();
  }
}
