package dev.phaselock.dsp.causal;

import dev.phaselock.dsp.signal.Complex;

/**
 * The parts of an estimate of the analytic signal, in microvolts.
 *
 * @param known what the past has added to the truth
 * @param own that, with the forecast from the lead's own past
 * @param correction what the other channels would add to {@code own}
 * @param spread the expected square of the miss, relative to its usual size
 */
record Forecast(Complex known, Complex own, Complex correction, double spread) {}
