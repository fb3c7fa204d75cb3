/** The {@code plv} section: phase locking between one recording's leads. */
package dev.phaselock.jobs.locking;
