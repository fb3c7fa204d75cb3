package dev.phaselock.cli.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.phaselock.cli.Cli;
import dev.phaselock.cli.broker.TemporaryBroker;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One bridge serves emulated amplifiers over real ptys and sockets; Kafka and Flink are real. */
class AmplifiersTest {
  private static final int SECONDS = 16;

  @TempDir static Path folder;
  private static final Map<String, Emulator> amplifiers = new LinkedHashMap<>();
  private static Cli bridge;

  @BeforeAll
  static void recordEveryAmplifier() throws Exception {
    try (TemporaryBroker broker = new TemporaryBroker(0);
        ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      amplifiers.put("rda", new TcpEmulator(true, true));
      amplifiers.put("biosemi", new TcpEmulator(false, false));
      amplifiers.put("lossy-biosemi", new TcpEmulator(false, true));
      if (hasSocat()) {
        amplifiers.put("cyton", new CytonEmulator(folder.resolve("cyton"), false));
        amplifiers.put("daisy", new CytonEmulator(folder.resolve("daisy"), true));
      }
      StringBuilder yaml = new StringBuilder("devices:\n");
      amplifiers.forEach(
          (name, amplifier) ->
              yaml.append(
                  "  - {source: '%s', subject: %s, recording: r%s}\n"
                      .formatted(
                          amplifier.source(),
                          name,
                          name.endsWith("biosemi") ? ", rate: 250, channels: [4, Status]" : "")));
      yaml.append(
          "  - {source: 'sim:', subject: broken, markers: 'tcp:" + taken.getLocalPort() + "'}\n");
      Path devices = Files.writeString(folder.resolve("devices.yaml"), yaml);
      bridge =
          Cli.run(
              "bridge",
              devices,
              "--seconds",
              SECONDS,
              "--spool",
              folder.resolve("spool"),
              "--kafka",
              broker.address());
      FarEnd.writeResults(broker.address(), folder.resolve("out"));
    } finally {
      for (Emulator amplifier : amplifiers.values()) {
        amplifier.close();
      }
    }
  }

  private static boolean hasSocat() throws InterruptedException {
    try {
      return new ProcessBuilder("socat", "-V").start().waitFor() == 0;
    } catch (IOException absent) {
      return false;
    }
  }

  private static Results rows(String amplifier, String file) throws IOException {
    assumeTrue(amplifiers.containsKey(amplifier), "needs socat");
    return Results.of(folder.resolve("out").resolve(amplifier).resolve("r").resolve(file + ".csv"));
  }

  /** A Daisy's first sample is the mean of those at 0 and 4 ms. */
  private static double worstErrorDeg(String amplifier, double fromS, double toS)
      throws IOException {
    double expectedDeg =
        FarEnd.TONE_DEG + (amplifier.equals("daisy") ? 360 * FarEnd.TONE_HZ * 0.002 : 0);
    return rows(amplifier, "phase")
        .between("time_s", fromS, toS)
        .worstErrorDeg("locked_phase_deg", expectedDeg);
  }

  @ParameterizedTest
  @ValueSource(strings = {"rda", "cyton", "daisy", "biosemi"})
  void lockedPhaseHoldsThroughNoiseAndLostPackets(String amplifier) throws IOException {
    assertThat(worstErrorDeg(amplifier, 0, 4.5)).isLessThan(2);
    assertThat(worstErrorDeg(amplifier, 6.9, Emulator.DISCONNECT_S)).isLessThan(2);
    assertThat(rows(amplifier, "events").texts("kind"))
        .contains("noise", "reconnect", "end")
        .doesNotContain("error");
  }

  @ParameterizedTest
  @ValueSource(strings = {"rda", "daisy"})
  void aCounterCarriesLockedPhaseAcrossADisconnect(String amplifier) throws IOException {
    assertThat(worstErrorDeg(amplifier, Emulator.DISCONNECT_S, SECONDS)).isLessThan(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cyton", "biosemi", "lossy-biosemi"})
  void withoutACounterTheGapIsMarkedAsAnEstimate(String amplifier) throws IOException {
    Results lost =
        rows(amplifier, "events")
            .where("kind", "lost")
            .between("sample", 250 * (Emulator.DISCONNECT_S - 0.1), 250 * SECONDS);
    assertThat(lost.texts("detail")).first().asString().contains("estimated");
  }

  /** It needs a machine quiet enough for some packet of each second to come within 2 ms. */
  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"cyton", "biosemi", "lossy-biosemi"})
  void theEstimateHoldsLockedPhase(String amplifier) throws IOException {
    assertThat(worstErrorDeg(amplifier, Emulator.DISCONNECT_S, SECONDS)).isLessThan(2);
    assertThat(worstErrorDeg(amplifier, 0, Emulator.DISCONNECT_S)).isLessThan(2);
  }

  @Test
  void theHalvesOfADaisyAgree() throws IOException {
    double[] board = rows("daisy", "phase").where("channel", "Ch1").numbers("phase_deg").toArray();
    double[] daisy = rows("daisy", "phase").where("channel", "Ch9").numbers("phase_deg").toArray();
    assertThat(daisy).hasSameSizeAs(board);
    for (int i = 0; i < board.length; i++) {
      assertThat(Math.IEEEremainder(daisy[i] - board[i], 360)).isCloseTo(0, within(1.0));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"rda", "biosemi"})
  void markersAndMicrovoltsArrive(String amplifier) throws IOException {
    assertThat(rows(amplifier, "events").where("kind", "marker").numbers("sample"))
        .containsExactly((double) TcpEmulator.MARKED_SAMPLE);
    assertThat(rows(amplifier, "phase").mean("amplitude_uv")).isCloseTo(50, within(0.5));
  }

  @Test
  void aFailedDeviceIsReportedWhileTheOthersGoOn() {
    assertThat(bridge.status()).isEqualTo(1);
    assertThat(bridge.err())
        .contains("broken (sim:): failed: cannot listen")
        .containsPattern("rda .* Hz, \\d+ samples, \\d+ lost .* lag ");
  }
}
