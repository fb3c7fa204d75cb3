package dev.phaselock.dsp.signal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.LongToDoubleFunction;

/** Test signals. */
public final class Waves {
  private Waves() {}

  /** One lead for each function of the sample index. */
  public static Samples sampled(long first, int count, LongToDoubleFunction... leads) {
    float[] values = new float[count * leads.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) leads[i % leads.length].applyAsDouble(first + i / leads.length);
    }
    return Samples.of(first, leads.length, values);
  }

  /** The phase of a tone at any index, in decimal arithmetic of 34 digits. */
  public static double phaseRad(double frequencyHz, double rateHz, long sample) {
    BigDecimal turns =
        new BigDecimal(frequencyHz)
            .multiply(BigDecimal.valueOf(sample))
            .divide(new BigDecimal(rateHz), MathContext.DECIMAL128);
    return 2 * Math.PI * turns.remainder(BigDecimal.ONE).doubleValue();
  }

  /** 5 µV at 40°, on 50 mV that drift by 1 mV a minute from {@code first} on. */
  public static LongToDoubleFunction toneOnDriftingOffset(
      double frequencyHz, double rateHz, long first) {
    double startRad = phaseRad(frequencyHz, rateHz, first) + Math.toRadians(40);
    return n -> {
      double timeS = (n - first) / rateHz;
      return 50_000
          + 1000 * timeS / 60
          + 5 * Math.cos(startRad + 2 * Math.PI * frequencyHz * timeS);
    };
  }

  public static double differenceDeg(double aDeg, double bDeg) {
    return Math.abs(Math.IEEEremainder(aDeg - bDeg, 360));
  }
}
