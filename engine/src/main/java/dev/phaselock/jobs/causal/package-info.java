/** The {@code causal} section: the phase now, the triggers timed by it, and what they hit. */
package dev.phaselock.jobs.causal;
