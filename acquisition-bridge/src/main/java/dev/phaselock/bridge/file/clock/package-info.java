/** Fits time to the sample index, for formats that stamp each sample, and finds what was lost. */
package dev.phaselock.bridge.file.clock;
