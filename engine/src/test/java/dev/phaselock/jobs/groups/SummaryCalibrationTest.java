package dev.phaselock.jobs.groups;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.jobs.locking.Plays;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.avro.InterPlvSummary;
import dev.phaselock.testing.Checkout;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The summary's p and q on real EEG, between strangers and with one mixed into another. */
class SummaryCalibrationTest {
  private static final int RATE_HZ = 160;
  private static final int CHANNELS = 64;
  private static final List<String> NAMES =
      IntStream.range(0, CHANNELS).mapToObj(c -> "c" + c).toList();

  /** A subject's runs end to end, with 64 values for each sample. */
  private static float[] runs(int subject, int... runs) {
    List<float[]> parts = new ArrayList<>();
    for (int run : runs) {
      String path = Checkout.shared("data/eegmmidb/S00" + subject + "R0" + run + ".edf").toString();
      try (BlockSource source = new RecordingFile(path, "s", "r", ReadOptions.NONE).open(RATE_HZ)) {
        for (int second = 0; second < (run < 3 ? 60 : 120); second++) {
          parts.add(source.next().samplesUv());
        }
      }
    }
    float[] values = new float[parts.size() * RATE_HZ * CHANNELS];
    for (int i = 0; i < parts.size(); i++) {
      System.arraycopy(parts.get(i), 0, values, i * RATE_HZ * CHANNELS, RATE_HZ * CHANNELS);
    }
    return values;
  }

  /** So many minutes from a second on. Beyond their end, the samples run backward. */
  private static List<Block> blocks(String subject, float[] values, int fromS, int minutes) {
    Block.Header header = new Block.Header(subject, "r", "p", RATE_HZ, NAMES);
    int samples = values.length / CHANNELS;
    List<Block> blocks = new ArrayList<>();
    for (int second = 0; second < 60 * minutes; second++) {
      float[] part = new float[RATE_HZ * CHANNELS];
      for (int n = 0; n < RATE_HZ; n++) {
        int at = ((fromS + second) * RATE_HZ + n) % (2 * samples);
        System.arraycopy(
            values, Math.min(at, 2 * samples - 1 - at) * CHANNELS, part, n * CHANNELS, CHANNELS);
      }
      blocks.add(
          new Block(
              header,
              (long) second * RATE_HZ,
              second * 1_000_000L,
              part,
              List.of(),
              List.of(),
              second == 60 * minutes - 1));
    }
    return blocks;
  }

  private static Sitting sitting(String band, List<String> channels, String group) {
    return new Sitting(
        """
        quality: {action: off}
        channels: %s
        analytic: {bands: [%s], ensemble: 1, emit: false}
        summary: {}
        groups: [{name: g, %s}]
        """
            .formatted(channels, band, group));
  }

  /**
   * Neighbouring channels are alike, so each alignment of the three takes other ones. No two start
   * together, or running backward would pair the same samples twice.
   */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"1, 10", "3, 4", "10, 3"})
  void betweenStrangersPIsBelow5PercentAsOftenAsThat(int minutes, int alignments) {
    List<float[]> subjects =
        IntStream.rangeClosed(1, 3).mapToObj(s -> runs(s, 1, 2, 3, 4)).toList();
    List<Float> all = new ArrayList<>();
    for (String band : List.of("delta", "theta", "alpha", "beta", "gamma")) {
      List<Float> p = new ArrayList<>();
      for (int i = 1; i <= alignments; i++) {
        int first = i % 8;
        List<String> channels =
            IntStream.range(0, 8).mapToObj(c -> NAMES.get(8 * c + (first + 3 * c) % 8)).toList();
        Sitting sitting = sitting(band, channels, "subjects: [s0, s1, s2], pairs: all");
        for (int s = 0; s < 3; s++) {
          sitting.with(blocks("s" + s, subjects.get(s), i * (29 + 17 * s), minutes), false);
        }
        p.addAll(Plays.only(InterPlvSummary.class, sitting.inStep().records).get(0).getP());
      }
      System.out.printf(
          Locale.ROOT, "%d min, %s: %.1f%% of %d%n", minutes, band, percentBelow(p), p.size());
      all.addAll(p);
    }
    System.out.printf(Locale.ROOT, "%d min: %.1f%%%n", minutes, percentBelow(all));
    assertThat(percentBelow(all)).isBetween(2.0, 8.0);
  }

  private static double percentBelow(List<Float> values) {
    return 100.0 * (double) values.stream().filter(value -> value < 0.05).count() / values.size();
  }

  @ParameterizedTest
  @CsvSource({"1, 2, 1, 0.3", "1, 2, 1, 0.22", "2, 1, 3, 0.3"})
  void aMixtureIsFoundOnMostChannels(int source, int target, int run, float share) {
    float[] a = runs(source, run);
    float[] b = runs(target, run);
    for (int i = 0; i < b.length; i++) {
      b[i] += share * a[i];
    }
    int minutes = run < 3 ? 1 : 2;
    Sitting sitting =
        sitting("{name: x, center: 10, pass: 2, stop: 3}", NAMES, "subjects: [a, b]")
            .with(blocks("a", a, 0, minutes), false)
            .with(blocks("b", b, 0, minutes), false)
            .inStep();
    double above =
        sitting.windows().stream()
            .flatMapToDouble(
                window ->
                    IntStream.range(0, CHANNELS)
                        .mapToDouble(
                            c -> window.getPlv().get(c) > window.getChancePlv().get(c) ? 100 : 0))
            .average()
            .orElseThrow();
    double found = percentBelow(Plays.only(InterPlvSummary.class, sitting.records).get(0).getQ());
    System.out.printf(
        Locale.ROOT,
        "%d into %d, run %d: %.0f%% of windows, %.0f%% of channels%n",
        source,
        target,
        run,
        above,
        found);
    assertThat(found).isGreaterThanOrEqualTo(80);
  }
}
