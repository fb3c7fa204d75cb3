package dev.phaselock.dsp.ssvep;

/** An epoch, and the index of the target that the subject was told to look at. */
public record Trial(Epoch epoch, int target) {}
