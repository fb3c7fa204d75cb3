package dev.phaselock.schemas;

/** A stimulus or annotation that starts at {@code sample} and lasts {@code length} samples. */
public record Marker(long sample, long length, String text) {}
