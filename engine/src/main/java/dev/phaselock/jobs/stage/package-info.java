/**
 * The seam between the keyed operator and the features that it runs. A feature is a section of the
 * configuration, and a stage is that feature at work on one recording.
 */
package dev.phaselock.jobs.stage;
