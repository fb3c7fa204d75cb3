package dev.phaselock.jobs.stage;

/**
 * The samples [from, to) of a lead, about a second, in which a channel that it is made from has an
 * artefact, or is noisy, bad or missing.
 */
public record Mark(int lead, long from, long to) {}
