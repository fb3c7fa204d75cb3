package dev.phaselock.bridge.live.rda;

import dev.phaselock.bridge.live.device.Description;
import dev.phaselock.bridge.live.device.Device;
import dev.phaselock.bridge.live.device.HostClock;
import dev.phaselock.bridge.live.device.Link;
import dev.phaselock.bridge.live.device.Port;
import dev.phaselock.bridge.live.device.Server;
import dev.phaselock.bridge.live.device.Wire;
import java.io.IOException;
import java.util.function.Consumer;

/** The source {@code rda:HOST:PORT}. */
public final class Rda implements Device {
  private static final long START_US = 10_000_000;

  private final Server server;
  private final BlockNumbers numbers = new BlockNumbers();

  public Rda(String source) {
    server = Server.of(source, "rda:127.0.0.1:51244");
  }

  @Override
  public Link connect(Consumer<String> report) throws IOException {
    Port port = server.connect("enable Remote Data Access in Recorder's preferences");
    try {
      RdaDecoder decoder = new RdaDecoder(numbers);
      Wire wire = new Wire(port, decoder);
      long endUs = HostClock.steadyUs() + START_US;
      while (HostClock.steadyUs() < endUs) {
        wire.read();
        Description description = decoder.description();
        if (description != null) {
          return wire.link(description);
        }
      }
      throw new IOException("no RDA start message came; check the port, and start monitoring");
    } catch (IOException | RuntimeException e) {
      port.close();
      throw e;
    }
  }
}
