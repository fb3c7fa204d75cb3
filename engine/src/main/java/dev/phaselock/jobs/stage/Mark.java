package dev.phaselock.jobs.stage;

/**
 * The samples [from, to) of a lead, about a second, in which it has an artefact or is made from a
 * noisy or bad channel.
 */
public record Mark(int lead, long from, long to) {}
