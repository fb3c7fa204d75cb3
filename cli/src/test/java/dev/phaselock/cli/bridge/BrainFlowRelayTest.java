package dev.phaselock.cli.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.bridge.file.DeviceChannels;
import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.live.device.Chunk;
import dev.phaselock.bridge.live.device.Link;
import dev.phaselock.bridge.live.rda.Rda;
import dev.phaselock.cli.Programs;
import dev.phaselock.testing.Checkout;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs the manual's script, and reads it with the bridge's driver. */
@Timeout(120)
class BrainFlowRelayTest {
  /** A board whose first channel is the sample's number. It loses samples 600 to 647. */
  private static final String BOARD =
      """
      import enum, time
      import numpy as np
      time.sleep = lambda seconds, sleep=time.sleep: sleep(0.001)
      BoardIds = enum.Enum("BoardIds", "ANY")
      class BrainFlowInputParams:
          def __init__(self):
              self.step = self.run = 0
      class BoardShim:
          def __init__(self, board, given):
              n = np.r_[0:600, 648:1200]
              rows = np.array([n // given.run * given.step % 256, n, -n, n / 250, 7 * (n == 700)])
              self.parts = iter(np.split(rows, [400, 480, 600, 1152], axis=1))
          def get_board_data(self):
              return next(self.parts, np.zeros((5, 0)))
          def get_board_descr(board):
              return dict(sampling_rate=250, package_num_channel=0, eeg_channels=[1, 2],
                          eeg_names="O1,O2", timestamp_channel=3, marker_channel=4)
          prepare_session = start_stream = release_session = get_board_id = lambda self: None
      """;

  @TempDir Path folder;
  private Process relay;

  private Link connect(String python, String... arguments) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(python, Checkout.file("docs/examples/brainflow_relay.py").toString()));
    command.addAll(List.of(arguments));
    command.add("--port=0");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
    builder
        .environment()
        .merge("PYTHONPATH", folder.toString(), (old, own) -> own + File.pathSeparator + old);
    relay = builder.start();
    return new Rda(relay.inputReader(StandardCharsets.UTF_8).readLine()).connect(unused -> {});
  }

  private static List<Chunk> read(Link link, int samples) throws IOException {
    List<Chunk> chunks = new ArrayList<>();
    while (chunks.size() < samples) {
      chunks.addAll(link.read());
    }
    return chunks;
  }

  @AfterEach
  void stop() {
    if (relay != null) {
      relay.destroy();
    }
  }

  @ParameterizedTest
  @CsvSource({"1,1", "2,1", "1,12"})
  void aLossIsCountedWhateverTheCountersHabit(int step, int run) throws Exception {
    String python = Programs.python("numpy");
    Files.writeString(
        Files.createDirectory(folder.resolve("brainflow")).resolve("board_shim.py"), BOARD);
    Files.createFile(folder.resolve("brainflow/__init__.py"));
    try (Link link = connect(python, "ANY", "step=" + step, "run=" + run)) {
      DeviceChannels channels =
          DeviceChannels.choose("relay", link.description().signals(), ReadOptions.NONE);
      assertThat(channels.names()).containsExactly("O1", "O2");
      assertThat(channels.triggers()).containsExactly(2);
      List<Chunk> chunks = read(link, 1200 - 480 - 48);
      assertThat(chunks).allMatch(chunk -> chunk.values()[0] == 480 + chunk.position());
      assertThat(chunks.get(700 - 480 - 48).values()).containsExactly(700, -700, 7);
    }
  }

  @Test
  void brainFlowsOwnSyntheticBoardArrivesWhole() throws Exception {
    try (Link link = connect(Programs.python("brainflow"), "SYNTHETIC_BOARD")) {
      assertThat(link.description().rateHz()).isEqualTo(250);
      assertThat(link.description().signals()).hasSize(16 + 1);
      assertThat(read(link, 300).get(299).position()).isEqualTo(299);
    }
  }
}
