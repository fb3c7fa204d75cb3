package dev.phaselock.jobs.stage;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Keeps a design for each sampling rate, so that recordings share it. */
public final class PerRate<D> {
  /** A lab has a few rates; only junk has more. */
  private static final int MOST = 32;

  private final Map<Double, D> designs = new ConcurrentHashMap<>();
  private final Function<Double, D> design;

  public PerRate(Function<Double, D> design) {
    this.design = design;
  }

  public D get(double rateHz) {
    if (designs.size() > MOST) {
      designs.clear();
    }
    return designs.computeIfAbsent(rateHz, design);
  }
}
