package dev.phaselock.cli.dashboard;

/**
 * One figure for {@code /metrics}.
 *
 * @param name without the prefix {@code phaselock_}; a counter's ends in {@code _total}
 * @param help one line
 */
public record Measurement(String name, String help, double value) {}
