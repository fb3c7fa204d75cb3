package dev.phaselock.dsp.ssvep;

import dev.phaselock.dsp.signal.Complex;

/**
 * Measures each line against the noise of the same trial, so that a rise in noise is no response.
 */
@FunctionalInterface
interface LineMeter {
  /**
   * By line and component, phasors that are standard complex normal if there is no response.
   *
   * @param discountsAlpha whether a line within an alpha peak counts for less
   */
  Complex[][] phasors(double[][] epoch, boolean discountsAlpha);
}
