/**
 * The Flink job: its configuration, operators, sources and sinks. Arithmetic lives in {@code dsp}.
 */
package dev.phaselock.jobs;
