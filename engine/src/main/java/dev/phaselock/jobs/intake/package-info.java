/**
 * One recording's way from blocks to stages, in plain Java: repeats, gaps, markers, wall time and
 * leads. The keyed operator runs it, and so may anything that needs the job's very samples.
 */
package dev.phaselock.jobs.intake;
