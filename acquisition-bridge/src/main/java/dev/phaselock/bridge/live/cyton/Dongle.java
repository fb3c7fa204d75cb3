package dev.phaselock.bridge.live.cyton;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import dev.phaselock.bridge.live.device.HostClock;
import dev.phaselock.bridge.live.device.Link;
import dev.phaselock.bridge.live.device.Port;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** The dongle's serial port. Closing it stops the board's stream. */
final class Dongle implements Port {
  private static final int BAUD = 115_200;
  private static final int WRITE_MS = 1000;

  private final SerialPort port;

  private Dongle(SerialPort port) {
    this.port = port;
  }

  static Dongle open(String name) throws IOException {
    SerialPort port = find(name);
    port.setComPortParameters(BAUD, 8, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
    port.setComPortTimeouts(SerialPort.TIMEOUT_NONBLOCKING, 0, WRITE_MS);
    if (!port.openPort()) {
      throw new IOException(
          ("the port cannot be opened (error %d); close any program that uses it, and on Linux join"
                  + " the group 'dialout'")
              .formatted(port.getLastErrorCode()));
    }
    return new Dongle(port);
  }

  private static SerialPort find(String name) throws IOException {
    try {
      // For a path that is missing, the library would try its last part under /dev.
      if (!name.startsWith("/") || Files.exists(Path.of(name))) {
        return SerialPort.getCommPort(name);
      }
    } catch (SerialPortInvalidPortException | InvalidPathException e) {
      throw missing();
    }
    throw missing();
  }

  private static IOException missing() {
    List<String> ports =
        Arrays.stream(SerialPort.getCommPorts()).map(SerialPort::getSystemPortPath).toList();
    return new IOException(
        "there is no such serial port; plug in the dongle. Ports now: "
            + (ports.isEmpty() ? "none" : String.join(", ", ports)));
  }

  void send(char command) throws IOException {
    if (port.writeBytes(new byte[] {(byte) command}, 1) != 1) {
      throw unplugged();
    }
  }

  /** It polls, because a timed read waits at least 100 ms on POSIX and hides an unplugged port. */
  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    long endUs = HostClock.steadyUs() + 1000 * Link.POLL_MS;
    while (true) {
      boolean overdue = HostClock.steadyUs() > endUs;
      int available = port.bytesAvailable();
      int count =
          available > 0 ? port.readBytes(into, Math.min(available, length), offset) : available;
      if (count < 0) {
        throw unplugged();
      }
      if (count > 0 || overdue) {
        return count;
      }
      LockSupport.parkNanos(1_000_000);
    }
  }

  private static IOException unplugged() {
    return new IOException("the serial port is gone; check the dongle");
  }

  @Override
  public void close() {
    if (port.writeBytes(new byte[] {'s'}, 1) == 1) {
      // Closing discards what has not left yet.
      LockSupport.parkNanos(Link.POLL_MS * 1_000_000L);
    }
    port.closePort();
  }
}
