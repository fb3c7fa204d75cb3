/** Scores a {@code causal} configuration on recordings, against the zero-phase truth. */
package dev.phaselock.cli.causal;
