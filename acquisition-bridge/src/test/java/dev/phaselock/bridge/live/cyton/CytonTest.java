package dev.phaselock.bridge.live.cyton;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.phaselock.bridge.file.CytonPins;
import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.live.device.Chunk;
import dev.phaselock.bridge.live.device.Link;
import dev.phaselock.testing.Packets;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The driver against a board behind a pty. */
class CytonTest {
  @TempDir Path folder;

  @Test
  void aTriggerMaskSelectsTheDigitalModeAndItsPins() throws Exception {
    assumeTrue(Files.isExecutable(Path.of("/usr/bin/socat")), "needs socat");
    Path port = folder.resolve("dongle");
    Process socat =
        new ProcessBuilder("/usr/bin/socat", "pty,raw,echo=0,link=" + port, "stdio").start();
    try {
      CompletableFuture<String> commands = CompletableFuture.supplyAsync(() -> playBoard(socat));
      while (!Files.exists(port) && socat.isAlive()) {
        Thread.sleep(10);
      }
      List<String> markers = new ArrayList<>();
      try (Link link =
          new Cyton("cyton:" + port, ReadOptions.NONE.withTriggerMask(8L)).connect(markers::add)) {
        for (long seen = 0; seen < 390; ) {
          for (Chunk chunk : link.read()) {
            seen = chunk.position();
            chunk
                .markers()
                .forEach(each -> markers.add(chunk.position() + each.sample() + ":" + each.text()));
          }
        }
      }
      assertThat(commands.get()).isEqualTo("sv/3b");
      assertThat(markers).containsExactly("300:8");
    } finally {
      socat.destroy();
    }
  }

  /** D11 floats, and the button on D17 is pressed once. */
  private static String playBoard(Process socat) {
    StringBuilder heard = new StringBuilder();
    OutputStream out = socat.getOutputStream();
    try {
      for (int command = 0; command != 'b' && command >= 0; out.flush()) {
        command = socat.getInputStream().read();
        heard.append((char) command);
        String reply =
            command == 'v' ? "OpenBCI V3 $$$" : command == '3' ? "Success: digital$$$" : "";
        out.write(reply.getBytes(StandardCharsets.US_ASCII));
      }
      for (int n = 0; n < 400; n++) {
        byte[] packet = Packets.cyton(n, c -> c);
        packet[26] = (byte) (n % 2);
        packet[29] = (byte) (n / 10 == 30 ? 1 : 0);
        packet[32] = (byte) 0xC1;
        out.write(packet);
      }
      out.flush();
      return heard.toString();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void anAnalogPinSwitchesAtTwoLevelsAndAccelerationsAreNoPins() {
    CytonPins pins = new CytonPins();
    assertThat(
            IntStream.of(20, 600, 700, 450, 257)
                .map(level -> pins.code(0xC1, new double[] {0, 9, level >> 8, level & 255, 0, 9})))
        .containsExactly(0, 0, 2, 2, 0);
    assertThat(pins.code(0xC0, new double[] {1, 1, 255, 255, 1, 1})).isZero();
  }
}
