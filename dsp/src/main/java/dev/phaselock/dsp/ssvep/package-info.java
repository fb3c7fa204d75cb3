/**
 * Decides which flickering target a trial's EEG follows. Each decoder is a {@code Method}, and
 * {@code Methods} lists them.
 */
package dev.phaselock.dsp.ssvep;
