package dev.phaselock.bridge.file;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.schemas.Block;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A file read to its end. */
public record Read(RecordingInfo info, List<Block> blocks) {
  public static Read of(Path file) {
    return of(file, ReadOptions.NONE);
  }

  public static Read of(Path file, ReadOptions options) {
    return of(file, options, 0);
  }

  public static Read of(Path file, ReadOptions options, int blockSamples) {
    return of(RecordingFiles.one(file, options), blockSamples);
  }

  public static Read of(RecordingFile recording, int blockSamples) {
    List<Block> blocks = new ArrayList<>();
    try (BlockSource source = recording.open(blockSamples)) {
      for (Block block = source.next(); block != null; block = source.next()) {
        blocks.add(block);
      }
    }
    return new Read(recording.info(), blocks);
  }

  public static ReadOptions options(Double rateHz, String units, String... channels) {
    return new ReadOptions(rateHz, units, List.of(channels), null, ZoneOffset.UTC, null, null);
  }

  public static ReadOptions subject(String subject, String pattern) {
    return new ReadOptions(null, null, List.of(), null, ZoneOffset.UTC, subject, pattern);
  }

  public static ReadOptions rate(double rateHz) {
    return options(rateHz, null);
  }

  public static Path write(Path file, String text) {
    return write(file, text.getBytes(StandardCharsets.UTF_8));
  }

  public static Path write(Path file, byte[] bytes) {
    try {
      Files.createDirectories(file.getParent());
      return Files.write(file, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public double[] channel(int channel) {
    int channels = info.channels().size();
    return blocks.stream()
        .flatMapToDouble(
            block ->
                IntStream.range(0, block.count())
                    .mapToDouble(n -> block.samplesUv()[n * channels + channel]))
        .toArray();
  }

  /** Each marker as "sample:text". */
  public List<String> markers() {
    return blocks.stream()
        .flatMap(block -> block.markers().stream())
        .map(marker -> marker.sample() + ":" + marker.text())
        .toList();
  }

  /** Each gap as "sample+length". */
  public List<String> gaps() {
    return info.gaps().stream().map(gap -> gap.sample() + "+" + gap.length()).toList();
  }

  public List<String> skipped() {
    return info.skipped().stream().map(RecordingInfo.Skipped::name).toList();
  }

  /** Each notice of a kind that the blocks carry, as "sample+length" and its channel. */
  public List<String> notices(String kind) {
    return blocks.stream()
        .flatMap(block -> block.notices().stream())
        .filter(notice -> notice.kind().equals(kind))
        .map(notice -> notice.sample() + "+" + notice.length() + notice.channel())
        .toList();
  }

  public String warnings() {
    return String.join("\n", info.warnings());
  }

  /** The time of a sample, in seconds after the first. */
  public double seconds(long sample) {
    return (timeUs(sample) - blocks.get(0).timeUs()) * 1e-6;
  }

  public double timeUs(long sample) {
    Block holder =
        blocks.stream().filter(block -> block.endSample() > sample).findFirst().orElseThrow();
    return holder.timeUs() + (sample - holder.firstSample()) * 1e6 / info.rateHz();
  }
}
