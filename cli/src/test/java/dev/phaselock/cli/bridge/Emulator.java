package dev.phaselock.cli.bridge;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;

/**
 * An amplifier that samples in real time whether or not anyone listens. Every one suffers the same
 * faults: split writes, noise at 2 s, a short loss at 3 s, a loss of 2.4 s at 4.5 s, and a
 * disconnect at 10 s.
 */
abstract class Emulator implements AutoCloseable {
  static final double DISCONNECT_S = 10;

  private final Random random = new Random(1);
  private final Thread thread = new Thread(this::run);
  private final double unitS;
  private volatile boolean closed;

  /** A unit is what the amplifier sends at once: a packet, or a block of samples. */
  Emulator(double unitS) {
    this.unitS = unitS;
  }

  abstract String source();

  abstract byte[] unit(long number);

  /** Where to write, or null while nobody listens. */
  abstract OutputStream listener(long number) throws IOException;

  abstract void disconnect() throws IOException;

  /** Whether the stream can show this loss. */
  boolean drops(long number) {
    return number == at(3) || (number >= at(4.5) && number < at(6.9));
  }

  final long at(double seconds) {
    return Math.round(seconds / unitS);
  }

  final void start() {
    thread.setDaemon(true);
    thread.start();
  }

  private void run() {
    try {
      while (!closed && listener(0) == null) {
        LockSupport.parkNanos(1_000_000);
      }
      long startNs = System.nanoTime();
      for (long number = 0; !closed; number++) {
        long dueNs = startNs + Math.round((number + 1) * unitS * 1e9);
        while (System.nanoTime() < dueNs) {
          LockSupport.parkNanos(dueNs - System.nanoTime());
        }
        if (number == at(DISCONNECT_S)) {
          disconnect();
        }
        OutputStream out = listener(number);
        if (out != null && !drops(number)) {
          send(out, number);
        }
      }
    } catch (IOException bridgeHasLeft) {
      closed = true;
    }
  }

  private void send(OutputStream out, long number) throws IOException {
    if (number == at(2)) {
      byte[] noise = new byte[50];
      random.nextBytes(noise);
      out.write(noise);
    }
    byte[] bytes = unit(number);
    int cut = random.nextInt(bytes.length);
    out.write(bytes, 0, cut);
    out.flush();
    out.write(bytes, cut, bytes.length - cut);
    out.flush();
  }

  @Override
  public void close() throws IOException {
    closed = true;
  }
}
