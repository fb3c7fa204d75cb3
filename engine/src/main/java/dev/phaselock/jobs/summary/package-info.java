/** The {@code summary} section: one row for each label, band and pair, with its p and q. */
package dev.phaselock.jobs.summary;
