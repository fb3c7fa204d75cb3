/**
 * Finds noisy channels, brief artefacts and mains, from the samples as they come. Nothing here
 * changes a value.
 */
package dev.phaselock.dsp.quality;
