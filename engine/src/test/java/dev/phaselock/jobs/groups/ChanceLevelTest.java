package dev.phaselock.jobs.groups;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.bridge.simulator.Background;
import dev.phaselock.bridge.simulator.Component;
import dev.phaselock.bridge.simulator.Pickup;
import dev.phaselock.bridge.simulator.Rhythm;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.bridge.simulator.Timebase;
import dev.phaselock.schemas.avro.InterPlvWindow;
import dev.phaselock.testing.Checkout;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Unrelated subjects must exceed the chance level in about 5% of windows. */
class ChanceLevelTest {
  private static Sitting sitting(String band, String window, List<String> channels, int shiftS) {
    return new Sitting(
        """
        channels: %s
        analytic: {bands: [{name: x, %s}], ensemble: 1, emit: false}
        groups:
          - {name: g, subjects: [s1, s2, s3], pairs: all, window: %s, offsets: {s2: %ds, s3: %ds}}
        """
            .formatted(channels, band, window, shiftS, -shiftS));
  }

  private static double percentAbove(List<Sitting> sittings) {
    int above = 0;
    int all = 0;
    for (Sitting sitting : sittings) {
      for (InterPlvWindow window : sitting.inStep().windows()) {
        for (int i = 0; i < window.getPlv().size(); i++, all++) {
          above += window.getPlv().get(i) > window.getChancePlv().get(i) ? 1 : 0;
        }
      }
    }
    assertThat(all).isGreaterThan(10_000);
    return 100.0 * above / all;
  }

  /**
   * These recordings all state one start. They last a minute, so no estimate has a long past, and
   * three alignments are pooled to have enough windows.
   */
  @ParameterizedTest
  @CsvSource({
    "10, 0.3, 0.5, 2s",
    "10, 0.3, 0.5, 4s",
    "10, 0.3, 0.5, 10s",
    "10, 2, 3, 500ms",
    "10, 2, 3, 1s",
    "10, 2, 3, 4s",
    "10, 2, 3, 10s",
    "20, 5, 7, 1s"
  })
  void inRealEegWithEyesOpenAndClosed(double center, double pass, double stop, String window) {
    List<String> channels =
        List.of(
            "Fp1", "Fp2", "F7", "Fz", "F8", "T7", "C3", "Cz", "C4", "T8", "P7", "Pz", "P8", "O1",
            "Oz", "O2");
    String band = "center: " + center + ", pass: " + pass + ", stop: " + stop;
    double[] percent = new double[2];
    for (int run = 1; run <= 2; run++) {
      List<Sitting> sittings =
          Stream.of(0, 11, -11).map(shiftS -> sitting(band, window, channels, shiftS)).toList();
      for (int subject = 1; subject <= 3; subject++) {
        String path =
            Checkout.shared("data/eegmmidb/S00" + subject + "R0" + run + ".edf").toString();
        RecordingFile file = new RecordingFile(path, "s" + subject, "r", ReadOptions.NONE);
        sittings.forEach(sitting -> sitting.with(file.open(0)));
      }
      percent[run - 1] = percentAbove(sittings);
    }
    System.out.printf(
        Locale.ROOT,
        "%s, window: %s: open %.1f%%, closed %.1f%%%n",
        band,
        window,
        percent[0],
        percent[1]);
    assertThat(percent[0]).isBetween(3.0, 7.0);
    assertThat(percent[1]).isBetween(3.0, 7.0);
  }

  @ParameterizedTest
  @CsvSource({
    "0.3, 0.5, 4s, 0, 1",
    "2, 3, 1s, 0, 1",
    "2, 3, 20s, 0, 1",
    "2, 3, 4s, 15, 0.2",
    "0.3, 0.5, 4s, 15, 0.2",
    "2, 3, 4s, 100, 0.2",
    "2, 3, 4s, 15, 1",
    "2, 3, 4s, 5, 0.5"
  })
  void inNoiseWithRhythmsOfTheSubjectsOwn(
      double pass, double stop, String window, double rhythmUv, double wanderHz) {
    List<String> channels = Simulation.montage(3);
    Sitting sitting = sitting("center: 10, pass: " + pass + ", stop: " + stop, window, channels, 0);
    for (int subject = 1; subject <= 3; subject++) {
      List<Component> parts = new ArrayList<>(List.of(new Background(subject, 10)));
      for (int c = 0; c < channels.size(); c++) {
        // Rhythms that wander equally far return to their centre together, and so are not
        // independent.
        double ownWanderHz = wanderHz * (0.73 + 0.137 * subject);
        parts.add(
            Rhythm.of(10L * subject + c, 10, ownWanderHz, List.of(new Pickup(c, rhythmUv, 0))));
      }
      sitting.with(
          new Simulation("s" + subject, "r", channels, new Timebase(64, 0, 0), 64 * 600, parts)
              .open(256));
    }
    double percent = percentAbove(List.of(sitting));
    System.out.printf(
        Locale.ROOT,
        "pass: %s, window: %s, %s µV ± %s Hz: %.1f%%%n",
        pass,
        window,
        rhythmUv,
        wanderHz,
        percent);
    assertThat(percent).isBetween(3.0, 7.0);
  }
}
