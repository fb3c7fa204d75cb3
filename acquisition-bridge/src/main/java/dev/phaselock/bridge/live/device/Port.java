package dev.phaselock.bridge.live.device;

import java.io.IOException;

/** A socket or a serial port. */
public interface Port extends AutoCloseable {
  /** Reads what is there, or returns 0 after {@link Link#POLL_MS}. It throws at the end. */
  int read(byte[] into, int offset, int length) throws IOException;

  @Override
  void close();
}
