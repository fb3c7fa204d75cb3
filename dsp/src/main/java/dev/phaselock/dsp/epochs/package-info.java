/** Phase locking across trials, at each frequency and latency: the sums, and what they give. */
package dev.phaselock.dsp.epochs;
