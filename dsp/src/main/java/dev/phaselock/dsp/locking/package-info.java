/** Phase locking between analytic signals over windows, and of one signal across trials. */
package dev.phaselock.dsp.locking;
