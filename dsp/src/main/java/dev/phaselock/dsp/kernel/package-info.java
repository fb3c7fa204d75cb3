/**
 * The few inner loops in which nearly all time is spent, each run across leads. They exist twice:
 * in plain Java, and on the Vector API (in {@code src/vector}) where the JVM has it.
 */
package dev.phaselock.dsp.kernel;
