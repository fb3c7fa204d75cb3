package dev.phaselock.bridge.live.device;

import dev.phaselock.schemas.Marker;
import java.util.List;

/**
 * Consecutive samples as a device sent them. Times are those of {@link HostClock#steadyUs}.
 *
 * @param position the device's count of samples before these, with the losses that it shows
 * @param counted false if the position says nothing about the distance from the chunk before
 * @param values every signal of the first sample, then of the second, and so on
 * @param stampUs when the sender measured the last sample, or else the same as {@code arrivalUs}
 * @param markers with samples counted from the first of this chunk
 * @param noiseBytes bytes before these that could not be decoded
 */
public record Chunk(
    long position,
    boolean counted,
    int count,
    float[] values,
    long arrivalUs,
    long stampUs,
    List<Marker> markers,
    long noiseBytes) {

  public long endPosition() {
    return position + count;
  }
}
