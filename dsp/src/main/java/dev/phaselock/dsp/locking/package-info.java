/** Phase locking between analytic signals, over windows. */
package dev.phaselock.dsp.locking;
