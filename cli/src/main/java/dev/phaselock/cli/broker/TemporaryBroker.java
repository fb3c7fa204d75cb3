package dev.phaselock.cli.broker;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** A broker whose data goes with it. */
public final class TemporaryBroker implements AutoCloseable {
  private final Path data;
  private final EmbeddedBroker broker;

  /** Starts on a port, or on any free one for 0. */
  public TemporaryBroker(int port) throws IOException {
    this(port, null);
  }

  TemporaryBroker(int port, @Nullable DiskPolicy policy) throws IOException {
    data = Files.createTempDirectory("phaselock-kafka-");
    try {
      broker = new EmbeddedBroker(data, port, Map.of(), policy);
    } catch (IOException | RuntimeException e) {
      Utils.delete(data.toFile());
      throw e;
    }
  }

  public String address() {
    return broker.address();
  }

  @Override
  public void close() throws IOException {
    broker.close();
    Utils.delete(data.toFile());
  }
}
