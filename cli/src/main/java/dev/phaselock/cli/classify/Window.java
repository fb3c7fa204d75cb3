package dev.phaselock.cli.classify;

import java.util.SortedMap;

/**
 * One marker's window.
 *
 * @param plv by band and pair of channels
 */
public record Window(String label, double seconds, SortedMap<String, Float> plv) {}
