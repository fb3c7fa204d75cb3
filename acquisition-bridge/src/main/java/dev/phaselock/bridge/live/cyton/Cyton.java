package dev.phaselock.bridge.live.cyton;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.file.Signal;
import dev.phaselock.bridge.live.device.Description;
import dev.phaselock.bridge.live.device.Description.Counter;
import dev.phaselock.bridge.live.device.Device;
import dev.phaselock.bridge.live.device.HostClock;
import dev.phaselock.bridge.live.device.Link;
import dev.phaselock.bridge.live.device.Wire;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The source {@code cyton:DEVICE}. */
public final class Cyton implements Device {
  private static final long LISTEN_US = 700_000;
  private static final long RESET_US = 5_000_000;
  private static final long MODE_US = 1_500_000;
  private static final int LONGEST_REPLY = 1000;

  private final String source;
  private final String portName;
  private final List<String> names;
  private final @Nullable Long triggerMask;
  private @Nullable CytonDecoder running;

  public Cyton(String source, ReadOptions options) {
    this.source = source;
    this.portName = source.substring(source.indexOf(':') + 1);
    this.names = options.channels();
    this.triggerMask = options.triggerMask();
    if (portName.isEmpty()) {
      throw new SettingsException(
          source + " needs the dongle's serial port, such as cyton:/dev/ttyUSB0 or cyton:COM3");
    }
  }

  @Override
  public Link connect(Consumer<String> report) throws IOException {
    Dongle dongle = Dongle.open(portName);
    try {
      // A board that streamed on while the dongle was away still has the exact count.
      CytonDecoder decoder =
          running != null && isStreaming(dongle) ? running : reset(dongle, report);
      Description description = describe(decoder.hasDaisy());
      if (!decoder.equals(running)) {
        dongle.send('b');
      }
      running = decoder;
      return new Wire(dongle, decoder).link(description);
    } catch (IOException | RuntimeException e) {
      dongle.close();
      throw e;
    }
  }

  private static boolean isStreaming(Dongle dongle) throws IOException {
    Wire wire = new Wire(dongle, new CytonDecoder(false));
    for (long endUs = HostClock.steadyUs() + LISTEN_US; HostClock.steadyUs() < endUs; ) {
      if (!wire.read().isEmpty()) {
        return true;
      }
    }
    return false;
  }

  private CytonDecoder reset(Dongle dongle, Consumer<String> report) throws IOException {
    dongle.send('s');
    byte[] bytes = new byte[LONGEST_REPLY];
    long endUs = HostClock.steadyUs() + RESET_US;
    boolean quiet = false;
    while (!quiet && HostClock.steadyUs() < endUs) {
      quiet = dongle.read(bytes, 0, bytes.length) + dongle.read(bytes, 0, bytes.length) == 0;
    }
    dongle.send('v');
    String reply = reply(dongle, endUs);
    if (reply.isEmpty()) {
      throw new IOException(
          "no Cyton answers; check the port, switch the dongle to GPIO_6 and the board to PC");
    }
    if (reply.contains("Failure")) {
      throw new IOException(
          "the dongle cannot reach the board; switch the board to PC, and check its battery");
    }
    // Pins that are not wired float, so they are read only for a user who names some.
    if (triggerMask != null) {
      dongle.send('/');
      dongle.send('3');
      if (!reply(dongle, HostClock.steadyUs() + MODE_US).contains("Success")) {
        report.accept("the board did not confirm its digital mode; triggers need firmware 3");
      }
    }
    return new CytonDecoder(reply.contains("Daisy"), triggerMask);
  }

  /** What the board says up to $$$, or nothing if that does not come in time. */
  private static String reply(Dongle dongle, long endUs) throws IOException {
    byte[] bytes = new byte[LONGEST_REPLY];
    String reply = "";
    while (HostClock.steadyUs() < endUs) {
      int count = dongle.read(bytes, 0, bytes.length);
      reply = reply.substring(Math.max(0, reply.length() - LONGEST_REPLY));
      reply += new String(bytes, 0, count, StandardCharsets.ISO_8859_1);
      if (reply.stripTrailing().endsWith("$$$")) {
        return reply;
      }
    }
    return "";
  }

  Description describe(boolean daisy) {
    int packets = daisy ? 2 : 1;
    double rateHz = CytonDecoder.PACKET_RATE_HZ / packets;
    List<Signal> signals =
        Description.names(source, names, packets * CytonDecoder.CHANNELS).stream()
            .map(name -> new Signal(name, "EEG", "uV", rateHz))
            .toList();
    Counter counter = Counter.wrappingAfter(CytonDecoder.LAP_PACKETS / packets);
    return new Description(rateHz, signals, false, counter, daisy ? CytonDecoder.CHANNELS : 0);
  }
}
