/** Power spectra, for looking at a signal. */
package dev.phaselock.dsp.spectrum;
