/** Means of locking measures over a recording's windows, tested against time-shifted surrogates. */
package dev.phaselock.dsp.summary;
