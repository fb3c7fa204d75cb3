/** What every algorithm shares: runs of samples, the sample clock's arithmetic and saved state. */
package dev.phaselock.dsp.signal;
