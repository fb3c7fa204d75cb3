package dev.phaselock.bridge.live.device;

import java.io.IOException;
import java.util.function.Consumer;

/** An amplifier that can be connected to again and again. One thread uses it. */
@FunctionalInterface
public interface Device {
  /**
   * Connects, and starts the stream.
   *
   * @param report takes remarks for the user
   * @throws IOException if trying later may help; its message says what to check
   */
  Link connect(Consumer<String> report) throws IOException;
}
