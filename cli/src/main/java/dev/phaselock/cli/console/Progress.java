package dev.phaselock.cli.console;

import dev.phaselock.bridge.internal.Terminal;
import java.io.PrintWriter;
import java.util.function.Supplier;

/** Shows how long work is going: in place on a terminal, and as an occasional line in a log. */
public final class Progress implements AutoCloseable {
  @SuppressWarnings("SystemConsoleNull") // Java 17 has no other way to ask.
  private static final boolean TERMINAL = System.console() != null && System.getenv("TERM") != null;

  private static final String ERASE_LINE = "\r\033[K";

  private final PrintWriter err;
  private final Thread thread;
  private boolean closed;

  public Progress(PrintWriter err, Supplier<String> status) {
    this.err = err;
    thread = new Thread(() -> run(status), "progress");
    thread.setDaemon(true);
    thread.start();
  }

  /** Prints a line that stays. */
  public synchronized void say(String line) {
    err.println((TERMINAL ? ERASE_LINE : "") + printable(line));
  }

  /** Users' text must not steer the terminal. */
  public static String printable(String text) {
    return Terminal.printable(text);
  }

  private void run(Supplier<String> status) {
    try {
      // A log may be kept for weeks, so its lines thin out to one a minute.
      for (long logMs = 5000; ; logMs = Math.min(60_000, logMs + logMs / 4)) {
        Thread.sleep(TERMINAL ? 500 : logMs);
        show(status.get());
      }
    } catch (InterruptedException done) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void show(String status) {
    if (!closed) {
      err.print(TERMINAL ? ERASE_LINE + status : status + System.lineSeparator());
      err.flush();
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    thread.interrupt();
    if (TERMINAL) {
      err.print(ERASE_LINE);
      err.flush();
    }
  }
}
