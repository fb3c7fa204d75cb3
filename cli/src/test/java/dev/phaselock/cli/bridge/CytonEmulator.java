package dev.phaselock.cli.bridge;

import dev.phaselock.testing.Packets;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/**
 * A Cyton behind a pty. With a Daisy it streams on through the disconnect; without, it restarts.
 */
final class CytonEmulator extends Emulator {
  private final Path link;
  private final boolean daisy;
  private Process socat;
  private boolean streaming;
  private long firstPacket;

  CytonEmulator(Path link, boolean daisy) throws IOException {
    super(1 / 250.0);
    this.link = link;
    this.daisy = daisy;
    plugIn();
    start();
  }

  private void plugIn() throws IOException {
    socat = new ProcessBuilder("socat", "pty,raw,echo=0,link=" + link, "stdio").start();
  }

  @Override
  String source() {
    return "cyton:" + link;
  }

  @Override
  byte[] unit(long number) {
    // The firmware sends the mean of this sample and the one before, from each board in turn.
    long before = daisy ? number - 1 : number;
    return Packets.cyton(
        number - firstPacket,
        c -> (FarEnd.toneUv(number / 250.0, c) + FarEnd.toneUv(before / 250.0, c)) / 2);
  }

  @Override
  OutputStream listener(long number) throws IOException {
    if (number >= at(DISCONNECT_S) && number < at(DISCONNECT_S + 0.5)) {
      return null;
    }
    if (number == at(DISCONNECT_S + 0.5)) {
      plugIn();
    }
    InputStream in = socat.getInputStream();
    while (in.available() > 0) {
      obey(in.read(), number);
    }
    return streaming ? socat.getOutputStream() : null;
  }

  private void obey(int command, long number) throws IOException {
    if (command == 'v') {
      String reply =
          "OpenBCI V3 8-16 channel\nOn Board ADS1299 Device ID: 0x3E\n"
              + (daisy ? "On Daisy ADS1299 Device ID: 0x3E\n" : "")
              + "LIS3DH Device ID: 0x33\nFirmware: v3.1.2\n$$$";
      socat.getOutputStream().write(reply.getBytes(StandardCharsets.US_ASCII));
      socat.getOutputStream().flush();
    }
    streaming = command == 'b';
    firstPacket = number;
  }

  @Override
  void disconnect() {
    socat.destroy();
    streaming = daisy;
  }

  @Override
  public void close() throws IOException {
    super.close();
    socat.destroy();
  }
}
