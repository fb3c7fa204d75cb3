/**
 * Signal processing and decoders, as a plain library that knows neither Flink nor Kafka. In each
 * package an immutable design is kept apart from the state that runs it.
 */
package dev.phaselock.dsp;
