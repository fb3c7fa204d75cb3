package dev.phaselock.schemas;

/**
 * Something that only a publisher can know. The job turns it into a row of {@code events}.
 *
 * @param channel empty when all channels are concerned
 */
public record Notice(String kind, long sample, long length, String channel, String detail) {}
