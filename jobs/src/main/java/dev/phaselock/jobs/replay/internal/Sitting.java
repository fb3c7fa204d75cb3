package dev.phaselock.jobs.replay.internal;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.bridge.file.RecordingInfo;
import dev.phaselock.schemas.Block;
import java.util.List;
import java.util.Optional;

/**
 * The recordings that a group's members made together.
 *
 * @param key what their names share, or else the sitting's number; the same in every group
 */
record Sitting(String key, List<Span> spans) {
  /** Headers state whole seconds, so consecutive recordings may seem to overlap by so much. */
  private static final long ROUNDING_US = 2_000_000;

  /** When a file was recorded, on its group's wall time. */
  record Span(RecordingFile file, long startUs, long endUs) {
    /** Empty for a file that cannot be read, which its replay will report. */
    static Optional<Span> of(RecordingFile file, long offsetUs) {
      try {
        RecordingInfo info = file.info();
        boolean epoched = !info.epochs().isEmpty();
        long startUs = Long.MAX_VALUE;
        long endUs = Long.MIN_VALUE;
        try (BlockSource source = file.open(epoched ? 0 : 1)) {
          for (Block block = source.next(); block != null; block = epoched ? source.next() : null) {
            long samples = epoched ? block.count() : info.endSample() - block.firstSample();
            startUs = Math.min(startUs, block.timeUs());
            endUs =
                Math.max(
                    endUs, block.timeUs() + Math.round((double) samples * 1e6 / info.rateHz()));
          }
        }
        return startUs < endUs
            ? Optional.of(new Span(file, startUs + offsetUs, endUs + offsetUs))
            : Optional.empty();
      } catch (InputException | SettingsException e) {
        return Optional.empty();
      }
    }

    boolean overlaps(Span other) {
      long sharedUs = Math.min(endUs, other.endUs) - Math.max(startUs, other.startUs);
      return sharedUs
          > Math.min(ROUNDING_US, Math.min(endUs - startUs, other.endUs - other.startUs) / 2);
    }
  }

  long startUs() {
    return spans.stream().mapToLong(Span::startUs).min().orElseThrow();
  }

  /** When the last of its members starts. */
  long togetherUs() {
    return spans.stream()
        .map(span -> span.file().subject())
        .distinct()
        .mapToLong(this::startUs)
        .max()
        .orElseThrow();
  }

  private long startUs(String subject) {
    return spans.stream()
        .filter(span -> span.file().subject().equals(subject))
        .mapToLong(Span::startUs)
        .min()
        .orElseThrow();
  }

  long endUs() {
    return spans.stream().mapToLong(Span::endUs).max().orElseThrow();
  }

  boolean overlaps(Sitting other) {
    return spans.stream().anyMatch(span -> other.spans.stream().anyMatch(span::overlaps));
  }

  long members() {
    return spans.stream().map(span -> span.file().subject()).distinct().count();
  }
}
