/** Phaselock as a library for Flink jobs. Start with {@link dev.phaselock.api.Phaselock}. */
package dev.phaselock.api;
