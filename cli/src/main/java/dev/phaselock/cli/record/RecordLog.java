package dev.phaselock.cli.record;

import dev.phaselock.bridge.text.ForeignText;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Tells of problems on the console, and in the archive for those who open it later. */
final class RecordLog {
  static final String FILE = "record.log";

  private static final long QUIET_NS = TimeUnit.MINUTES.toNanos(10);
  private static final int MAX_UNWRITTEN = 1000;

  private final Consumer<String> console;
  private final Map<String, Long> toldNs = new HashMap<>();
  private final Queue<String> unwritten = new ArrayDeque<>();

  RecordLog(Consumer<String> console) {
    this.console = console;
  }

  void tell(String message) {
    String line = ForeignText.printable(message);
    console.accept(line);
    if (unwritten.size() == MAX_UNWRITTEN) {
      unwritten.remove();
    }
    unwritten.add(Instant.now().truncatedTo(ChronoUnit.SECONDS) + " " + line + "\n");
  }

  /** Tells of one kind of problem at most every ten minutes, since it may come with each record. */
  void tellRarely(String kind, String message) {
    Long last = toldNs.get(kind);
    if (last == null || System.nanoTime() - last > QUIET_NS) {
      toldNs.put(kind, System.nanoTime());
      tell(message);
    }
  }

  /** The problem is over, so it is news if it comes back. */
  void forget(String kind) {
    toldNs.remove(kind);
  }

  /** Commits the journal with the lines so far. They are kept if that fails. */
  void commitWith(Journal journal) throws IOException {
    if (!unwritten.isEmpty()) {
      journal.append(FILE).write(String.join("", unwritten).getBytes(StandardCharsets.UTF_8));
    }
    journal.commit();
    unwritten.clear();
  }
}
