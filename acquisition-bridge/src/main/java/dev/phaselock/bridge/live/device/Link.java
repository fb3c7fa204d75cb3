package dev.phaselock.bridge.live.device;

import java.io.IOException;
import java.util.List;

/** One connection to a device. */
public interface Link extends AutoCloseable {
  /** How long a read may wait. */
  int POLL_MS = 20;

  Description description();

  /** What has arrived, which may be nothing. It throws once the connection is lost. */
  List<Chunk> read() throws IOException;

  /** What the user should hear about this connection, each once. */
  default List<String> takeWarnings() {
    return List.of();
  }

  @Override
  void close();
}
