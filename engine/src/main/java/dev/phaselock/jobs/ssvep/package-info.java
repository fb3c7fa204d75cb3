/**
 * The {@code decode} section: cuts trials at markers or finds words in the stream, and emits
 * decisions. It also reads and writes the subjects' models.
 */
package dev.phaselock.jobs.ssvep;
