package dev.phaselock.bridge.file;

import java.io.Serializable;
import java.util.List;

/**
 * Maps a recording's times onto a clock that it shares with others: {@code fromUs} becomes {@code
 * toUs}, and each second from there lasts {@code 1 + drift}.
 *
 * @param account what was done, for the recording's events
 */
public record ClockCorrection(
    long fromUs, long toUs, double drift, String account, List<String> warnings)
    implements Serializable {}
