package dev.phaselock.bridge.file;

import dev.phaselock.schemas.Marker;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a file holds.
 *
 * @param samples the number of samples in the file, without those of gaps
 * @param start the time of sample 0, or null if the file states none
 */
public record RecordingInfo(
    String format,
    double rateHz,
    List<String> channels,
    long samples,
    @Nullable Instant start,
    List<Marker> markers,
    List<Gap> gaps,
    List<Skipped> skipped,
    List<String> warnings) {

  /** The indices from {@code sample} to before {@code sample + length} have no samples. */
  public record Gap(long sample, long length) {}

  /** A channel or a stream that is left out. */
  public record Skipped(String name, String reason) {}

  /** The index after the last sample. */
  public long endSample() {
    return samples + gaps.stream().mapToLong(Gap::length).sum();
  }
}
