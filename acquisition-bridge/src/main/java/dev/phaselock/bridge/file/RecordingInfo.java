package dev.phaselock.bridge.file;

import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a file holds.
 *
 * @param samples the number of samples in the file, without those of gaps
 * @param start the time of sample 0, or null if the file states none
 * @param notices what else the job is told, such as bad channels and epochs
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
    List<String> warnings,
    List<Notice> notices) {

  public RecordingInfo(
      String format,
      double rateHz,
      List<String> channels,
      long samples,
      @Nullable Instant start,
      List<Marker> markers,
      List<Gap> gaps,
      List<Skipped> skipped,
      List<String> warnings) {
    this(format, rateHz, channels, samples, start, markers, gaps, skipped, warnings, List.of());
  }

  /** The channels that are read although the file declares them bad. */
  public List<String> badChannels() {
    return ofKind("bad-channel").map(Notice::channel).toList();
  }

  /** The first sample, length and label of each epoch. Empty for a continuous recording. */
  public List<Marker> epochs() {
    return ofKind("epoch")
        .map(each -> new Marker(each.sample(), each.length(), each.detail()))
        .toList();
  }

  private Stream<Notice> ofKind(String kind) {
    return notices.stream().filter(notice -> notice.kind().equals(kind));
  }

  /** The indices from {@code sample} to before {@code sample + length} have no samples. */
  public record Gap(long sample, long length) {}

  /** A channel or a stream that is left out. */
  public record Skipped(String name, String reason) {}

  /** The index after the last sample. */
  public long endSample() {
    return samples + gaps.stream().mapToLong(Gap::length).sum();
  }
}
