/** The {@code comb} section: the comb-filtered signal, in spans fixed by the sample index. */
package dev.phaselock.jobs.comb;
