package dev.phaselock.bridge.live;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.live.device.Cue;
import dev.phaselock.bridge.live.lsl.LslMarkers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** The stimulus programs' ways in. Each is opened once, and serves every device that names it. */
final class MarkerFeeds implements AutoCloseable {
  static final String FORMS = "give tcp:PORT, lsl:NAME or none";

  private static final String NONE = "none";
  private static final String LSL = "lsl:";
  private static final String TCP = "tcp:";
  private static final long CLOSING_MS = 1000;

  private final Consumer<String> report;
  private final Map<String, List<CueQueue>> listeners = new HashMap<>();
  private final List<Thread> threads = new ArrayList<>();

  MarkerFeeds(Consumer<String> report) {
    this.report = report;
  }

  static boolean isValid(String feed) {
    return feed.matches(TCP + "[1-9]\\d{0,4}")
        ? port(feed) <= 0xFFFF
        : feed.matches(NONE + "|" + LSL + ".+");
  }

  static void check(String feed) {
    if (!isValid(feed)) {
      throw new SettingsException("--markers is '" + feed + "'; " + FORMS);
    }
  }

  /** An LSL device that names no feed takes every marker stream, as a recorder would. */
  void connect(DeviceSettings device, CueQueue queue) {
    boolean all = device.markers().isEmpty() && device.source().startsWith(LSL);
    List<String> feeds = all ? List.of(LSL + LslMarkers.ALL) : device.markers();
    feeds.stream()
        .distinct()
        .filter(feed -> !feed.equals(NONE))
        .forEach(feed -> listeners.computeIfAbsent(feed, this::open).add(queue));
  }

  private List<CueQueue> open(String feed) {
    List<CueQueue> queues = new CopyOnWriteArrayList<>();
    Consumer<Cue> cues = cue -> queues.forEach(queue -> queue.add(cue));
    Consumer<String> named = message -> report.accept("markers (" + feed + "): " + message);
    Runnable task =
        feed.startsWith(TCP)
            ? new MarkerSocket(port(feed), cues, named)
            : new LslMarkers(feed.substring(LSL.length()), cues, named);
    Thread thread = new Thread(task, "phaselock-markers");
    thread.setDaemon(true);
    thread.start();
    threads.add(thread);
    return queues;
  }

  private static int port(String feed) {
    return Integer.parseInt(feed.substring(TCP.length()));
  }

  @Override
  public void close() {
    threads.forEach(Thread::interrupt);
    Acquisition.join(threads, CLOSING_MS);
  }
}
