package dev.phaselock.dsp.causal;

import dev.phaselock.dsp.signal.Complex;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;

/**
 * Notices when the estimate leaps from one tick to the next. A forecast that was learnt on a smooth
 * signal magnifies a kink, such as that of a filled gap, which is too small to count as a jump.
 */
final class ForecastGuard {
  private static final double LEAP_RATIO = 7;
  private static final double CLIP_RATIO = 3;
  private static final double USUAL_SECONDS = 5;

  /** A leap by less than this share of the amplitude turns the phase by under 15°. */
  private static final double HARMLESS_SHARE = 0.25;

  private final double tickHz;
  private final Complex turn;
  private double usualLeap;
  private long seen;

  ForecastGuard(CausalDesign design) {
    tickHz = design.tickHz;
    turn = Complex.polar(1, 2 * Math.PI * design.centerHz / tickHz);
  }

  /** Takes the estimates of two ticks in a row. */
  boolean leaps(Complex before, Complex now) {
    double leap = now.minus(before.times(turn)).modulus();
    double harmless = HARMLESS_SHARE * before.modulus();
    boolean learning = (double) ++seen < tickHz;
    boolean leaps = !learning && leap > Math.max(LEAP_RATIO * usualLeap, harmless);
    double counted = learning ? leap : Math.min(leap, Math.max(CLIP_RATIO * usualLeap, harmless));
    usualLeap += (counted - usualLeap) / Math.min((double) seen, USUAL_SECONDS * tickHz);
    return leaps;
  }

  void save(StateWriter out) {
    out.putDouble(usualLeap);
    out.putLong(seen);
  }

  void restore(StateReader in) {
    usualLeap = in.getDouble();
    seen = in.getLong();
  }
}
