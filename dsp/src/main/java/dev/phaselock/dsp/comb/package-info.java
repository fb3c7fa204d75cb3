/** The variable-delay comb of Chang et al. 2017, which passes one frequency and its harmonics. */
package dev.phaselock.dsp.comb;
