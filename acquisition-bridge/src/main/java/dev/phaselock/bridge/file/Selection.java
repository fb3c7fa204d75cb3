package dev.phaselock.bridge.file;

import java.util.List;

/** The signals to read as channels, and those to read as triggers. */
record Selection(
    double rateHz,
    int[] signals,
    List<String> names,
    double[] microvoltsPerUnit,
    List<Integer> triggers) {}
