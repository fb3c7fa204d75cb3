package dev.phaselock.cli.ssvep;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.file.RecordingFiles;
import dev.phaselock.bridge.simulator.Component;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.bridge.simulator.Timebase;
import dev.phaselock.bridge.text.Yaml;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.intake.Recording;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.avro.Decision;
import dev.phaselock.testing.Checkout;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Responses from their formulas, added to real EEG at Oz, and decoded without calibration. */
class MadeResponsesTest {
  private static final int RATE_HZ = 160;
  private static final int LENGTH = 120 * RATE_HZ;
  private static final int PERIOD = 5 * RATE_HZ;

  private final Random random = new Random(1);

  @Test
  void fourTargetsByPhaseDifference() {
    String yaml =
        """
        decode:
          frequencies: [120/11, 12]
          window: 4s
          targets: [{id: 0, phases: [0, 0]}, {id: 1, phases: [0, 90]}, {id: 2, phases: [0, 180]}, {id: 3, phases: [0, 270]}]
        """;
    double accuracy =
        trialAccuracy(
            yaml,
            4,
            (k, s) ->
                25
                    * (Math.cos(2 * Math.PI * 120 / 11 * s)
                        + Math.cos(2 * Math.PI * (12 * s + k / 4))));
    assertThat(accuracy).isGreaterThanOrEqualTo(0.95);
  }

  @Test
  void eightPhasesByTheComb() {
    List<String> targets =
        IntStream.range(0, 8)
            .mapToObj(k -> "{id: " + k + ", frequency: 31.25, phase: " + 45 * k + "}")
            .toList();
    String yaml = "decode: {method: comb, window: 4s, targets: " + targets + "}";
    assertThat(trialAccuracy(yaml, 8, (k, s) -> 12 * Math.cos(2 * Math.PI * (31.25 * s + k / 8))))
        .isGreaterThanOrEqualTo(0.95);
  }

  @Test
  void sixteenTfskWordsFromAnUnknownStart() {
    Setup setup = tfsk();
    int shown = 0;
    int correct = 0;
    int extra = 0;
    for (double[] eeg : runs(3, 4, 3, 4, 3, 4)) {
      int start = random.nextInt(PERIOD);
      int[] words = random.ints(23, 0, 16).toArray();
      double phaseRad = 0;
      for (int n = 0; n < words.length * PERIOD; n++) {
        int slot = n % PERIOD / RATE_HZ;
        phaseRad +=
            2
                * Math.PI
                * (slot == 4 ? 15 : 7 + 4 * ((words[n / PERIOD] >> (3 - slot)) & 1))
                / RATE_HZ;
        eeg[start + n] += 40 * Math.cos(phaseRad);
      }
      List<Decision> decisions = decode(setup, eeg, List.of());
      shown += words.length;
      extra += Math.max(0, decisions.size() - words.length);
      for (Decision decision : decisions) {
        int word = (int) Math.round((double) (decision.getOnsetSample() - start) / PERIOD);
        correct +=
            word >= 0 && word < words.length && decision.getTarget().charAt(0) - 'A' == words[word]
                ? 1
                : 0;
      }
    }
    assertThat((double) correct / shown).isGreaterThanOrEqualTo(0.95);
    assertThat(extra).isZero();
  }

  @Test
  void tfskEmitsAtMostOneWordInTwelveMinutesOfEegAlone() {
    assertThat(runs(3, 4).stream().flatMap(eeg -> decode(tfsk(), eeg, List.of()).stream()))
        .hasSizeLessThanOrEqualTo(1);
  }

  private static Setup tfsk() {
    return Config.read(Checkout.file("deploy/examples/zhao2017-tfsk.yaml")).parse();
  }

  /** The response is a function of the target and of the time since 140 ms after the marker. */
  private double trialAccuracy(String yaml, int targets, DoubleBinaryOperator responseUv) {
    Setup setup = Config.of(new Yaml("lab.yaml", yaml)).parse();
    List<Decision> decisions = new ArrayList<>();
    for (double[] eeg : runs(3, 4)) {
      List<Marker> markers = new ArrayList<>();
      for (int onset = 37; onset + PERIOD < LENGTH; onset += PERIOD) {
        int target = random.nextInt(targets);
        markers.add(new Marker(onset, 0, String.valueOf(target)));
        for (int n = 22; n < 22 + 4 * RATE_HZ; n++) {
          eeg[onset + n] += responseUv.applyAsDouble(target, (double) n / RATE_HZ - 0.14);
        }
      }
      decisions.addAll(decode(setup, eeg, markers));
    }
    assertThat(decisions).hasSize(6 * 23);
    return decisions.stream().filter(each -> each.getTarget().equals(each.getExpected())).count()
        / (6 * 23.0);
  }

  private static List<Decision> decode(Setup setup, double[] eeg, List<Marker> markers) {
    Component recorded =
        new Component() {
          @Override
          public void addTo(double[][] channelsUv, long firstSample, Timebase timebase) {
            channelsUv[0] = eeg;
          }

          @Override
          public List<Marker> markers(long fromSample, long toSample, Timebase timebase) {
            return markers;
          }
        };
    Simulation simulation =
        new Simulation(
            "s", "r", List.of("Oz"), new Timebase(RATE_HZ, 0, 0), LENGTH, List.of(recorded));
    List<Decision> decisions = new ArrayList<>();
    Recording.replay(
        setup,
        simulation.open(LENGTH),
        record -> {
          if (record instanceof Decision decision) {
            decisions.add(decision);
          }
        });
    return decisions;
  }

  /** The first two minutes of Oz in these runs of the three subjects. */
  private static List<double[]> runs(int... numbers) {
    List<double[]> runs = new ArrayList<>();
    for (int subject = 1; subject <= 3; subject++) {
      for (int number : numbers) {
        runs.add(oz("data/eegmmidb/S00" + subject + "R0" + number + ".edf"));
      }
    }
    return runs;
  }

  private static double[] oz(String file) {
    double[] eeg = new double[LENGTH];
    try (BlockSource blocks = RecordingFiles.one(Checkout.shared(file), ReadOptions.NONE).open(0)) {
      for (Block block = blocks.next(); block != null; block = blocks.next()) {
        List<String> channels = block.header().channels();
        int oz =
            IntStream.range(0, channels.size())
                .filter(c -> channels.get(c).startsWith("Oz"))
                .findFirst()
                .orElseThrow();
        for (long n = block.firstSample(); n < Math.min(LENGTH, block.endSample()); n++) {
          eeg[(int) n] = block.samplesUv()[(int) (n - block.firstSample()) * channels.size() + oz];
        }
      }
    }
    return eeg;
  }
}
