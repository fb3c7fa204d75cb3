package dev.phaselock.cli.record;

import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Blocks as live publishers send them, with all that goes wrong. */
public final class Streams {
  public static final int RATE_HZ = 128;
  public static final List<String> CHANNELS = List.of("C3", "Cz", "C4");
  public static final long START_US = 1_767_605_400_000_000L;

  private Streams() {}

  public static Block.Header header(String subject, String recording) {
    return new Block.Header(subject, recording, "amp-" + subject, RATE_HZ, CHANNELS);
  }

  /** A 10 Hz tone in noise, which depends only on the subject and the sample. */
  public static float value(String subject, long sample, int channel) {
    double noise = new Random(31 * (subject.hashCode() + 7919 * sample) + channel).nextGaussian();
    return (float) (20 * Math.cos(2 * Math.PI * 10 * sample / RATE_HZ + channel) + 3 * noise);
  }

  /** Its clock is 300 ppm slow. */
  public static Block block(Block.Header header, long first, int count, Marker... markers) {
    int channels = header.channels().size();
    float[] values = new float[count * channels];
    for (int i = 0; i < values.length; i++) {
      values[i] = value(header.subject(), first + i / channels, i % channels);
    }
    long timeUs = START_US + Math.round(first * 1.0003e6 / RATE_HZ);
    return new Block(header, first, timeUs, values, List.of(markers), List.of(), false);
  }

  public static Block with(Block block, boolean end, Notice... notices) {
    return new Block(
        block.header(),
        block.firstSample(),
        block.timeUs(),
        block.samplesUv(),
        block.markers(),
        List.of(notices),
        end);
  }

  /** Without a fault or an end. */
  public static List<Block> steady(Block.Header header, int from, int to) {
    List<Block> blocks = new ArrayList<>();
    for (int first = from; first < to; first += 16) {
      blocks.add(block(header, first, 16));
    }
    return blocks;
  }

  /** Twenty seconds, which lack the samples from 640 to 656 and from 1024 to 1280. */
  public static List<Block> troubled(String subject, String recording) {
    Block.Header header = header(subject, recording);
    Block.Header other = new Block.Header(subject, recording, "other", RATE_HZ, CHANNELS);
    List<Block> blocks = new ArrayList<>();
    blocks.add(block(header, 0, 0, new Marker(3, 0, "early")));
    blocks.add(with(block(header, 0, 16), false, new Notice("bad-channel", 0, 0, "C4", "loose")));
    blocks.addAll(steady(header, 16, 320));
    blocks.addAll(steady(header, 288, 320));
    blocks.add(block(header, 312, 24, new Marker(330, 5, "=SUM(A1)\t../x,y\n%41 +é")));
    blocks.addAll(steady(header, 336, 640));
    blocks.add(block(header, 640, 0, new Marker(630, 0, "Stimulus/S 1")));
    blocks.add(block(header, 640, 0, new Marker(630, 0, "Stimulus/S 1")));
    blocks.addAll(steady(header, 656, 1024));
    blocks.addAll(steady(other, 0, 64));
    blocks.add(
        with(
            block(header, 1280, 16),
            false,
            new Notice("gap", 1024, 256, "", "-the radio\tfailed")));
    blocks.addAll(steady(header, 1296, 2544));
    blocks.add(block(header, 2544, 0, new Marker(1300, 0, "too late")));
    blocks.add(with(block(header, 2544, 16), true));
    blocks.add(with(block(header, 2544, 16), true));
    blocks.add(block(header, 2560, 0, new Marker(2550, 0, "after the end")));
    return blocks;
  }

  /** The bytes of each file with this ending, as Latin-1, outside hidden folders. */
  public static Map<String, String> files(Path root, String ending) throws IOException {
    Map<String, String> files = new TreeMap<>();
    try (Stream<Path> all = Files.walk(root)) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        String name = root.relativize(file).toString().replace('\\', '/');
        if (!name.startsWith(".") && name.endsWith(ending)) {
          files.put(name, Files.readString(file, StandardCharsets.ISO_8859_1));
        }
      }
    }
    return files;
  }
}
