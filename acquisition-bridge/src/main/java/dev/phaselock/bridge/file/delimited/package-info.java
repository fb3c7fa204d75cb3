/**
 * Delimited text with a row for each sample: any CSV or TSV, and that of OpenBCI, Muse and
 * BrainFlow.
 */
package dev.phaselock.bridge.file.delimited;
