package dev.phaselock.cli.bridge;

import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.bridge.live.Acquisition;
import dev.phaselock.bridge.live.DeviceSettings;
import dev.phaselock.bridge.live.FilePlayer;
import dev.phaselock.bridge.live.Pace;
import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.bridge.publish.Publisher;
import dev.phaselock.bridge.publish.Publisher.Tuning;
import dev.phaselock.bridge.publish.Topics;
import dev.phaselock.bridge.spool.Forwarder;
import dev.phaselock.bridge.spool.Spool;
import dev.phaselock.cli.console.Progress;
import dev.phaselock.schemas.Topic;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * One run of the bridge. Devices go through the spool. Files go straight to Kafka, since they can
 * wait, and can be published again.
 */
final class BridgeRun {
  private static final long STATUS_EVERY_NS = TimeUnit.SECONDS.toNanos(5);
  private static final long POLL_NS = TimeUnit.MILLISECONDS.toNanos(50);
  private static final long NOTABLE_BYTES = 10 << 10;
  private static final Duration PATIENCE = Duration.ofSeconds(20);
  private static final Duration PATIENCE_WHEN_STOPPED = Duration.ofSeconds(5);

  private final KafkaSettings kafka;
  private final Pace pace;
  private final PrintWriter err;
  private long statusNs = System.nanoTime();

  BridgeRun(KafkaSettings kafka, Pace pace, PrintWriter err) {
    this.kafka = kafka;
    this.pace = pace;
    this.err = err;
  }

  /** Returns whether everything has reached Kafka. */
  boolean publish(
      List<DeviceSettings> devices,
      List<RecordingFile> files,
      SpoolFlags flags,
      CountDownLatch stop)
      throws InterruptedException {
    if (devices.isEmpty() && !files.isEmpty()) {
      return replay(files, List::of, stop);
    }
    try (Spool spool = flags.open(kafka, devices, this::report)) {
      // At a first start, a broker that does not answer is more likely a typing error than an
      // outage.
      if (!flags.isGiven() && !spool.hasLeftovers()) {
        Topics.createMissing(kafka, List.of(Topic.SAMPLES));
      }
      if (!spool.isEmpty()) {
        report("Sending first what an earlier bridge left: " + backlog(spool));
      } else if (devices.isEmpty()) {
        report(spool.folder() + " holds nothing to send");
      }
      try (Forwarder forwarder = new Forwarder(spool, kafka, this::report)) {
        boolean acquired = acquire(devices, files, spool, forwarder, stop);
        return deliver(spool, forwarder, stop) && acquired;
      }
    }
  }

  private boolean acquire(
      List<DeviceSettings> devices,
      List<RecordingFile> files,
      Spool spool,
      Forwarder forwarder,
      CountDownLatch stop)
      throws InterruptedException {
    Acquisition acquisition = new Acquisition(devices, pace, spool, this::report);
    statusNs = System.nanoTime();
    boolean replayed;
    try (acquisition) {
      Supplier<List<String>> status = () -> status(acquisition, spool);
      replayed = files.isEmpty() || replay(files, status, stop);
      while (acquisition.isRunning() && !stop.await(POLL_NS, TimeUnit.NANOSECONDS)) {
        forwarder.check();
        show(status);
      }
    }
    acquisition.status().forEach(this::report);
    return replayed && !acquisition.hasFailed();
  }

  private boolean deliver(Spool spool, Forwarder forwarder, CountDownLatch stop)
      throws InterruptedException {
    long backlog = Long.MAX_VALUE;
    long progressNs = System.nanoTime();
    while (!spool.isEmpty()) {
      forwarder.check();
      if (spool.backlogBytes() < backlog) {
        backlog = spool.backlogBytes();
        progressNs = System.nanoTime();
      }
      Duration patience = stop.getCount() == 0 ? PATIENCE_WHEN_STOPPED : PATIENCE;
      if (System.nanoTime() - progressNs > patience.toNanos()) {
        report(
            "phaselock: %s have not reached Kafka, and are kept; deliver them with: %s"
                .formatted(backlog(spool), deliveryCommand(spool.folder(), kafka)));
        return false;
      }
      show(() -> List.of("still to send: " + backlog(spool)));
      TimeUnit.NANOSECONDS.sleep(POLL_NS);
    }
    return true;
  }

  /** A spool does not know its topic or its login, so the command must name them. */
  static String deliveryCommand(Path spool, KafkaSettings kafka) {
    String prefix = kafka.topicPrefix();
    String properties = kafka.propertiesFile();
    return "phaselock bridge --spool \"%s\" --kafka %s".formatted(spool, kafka.bootstrapServers())
        + (prefix.equals(Topic.DEFAULT_PREFIX) ? "" : " --topic-prefix " + prefix)
        + (properties == null ? "" : " --kafka-properties \"" + properties + "\"");
  }

  private boolean replay(
      List<RecordingFile> files, Supplier<List<String>> otherStatus, CountDownLatch stop)
      throws InterruptedException {
    Topics.createMissing(kafka, List.of(Topic.SAMPLES));
    Publisher publisher =
        new Publisher(kafka, pace.isFullSpeed() ? Tuning.THROUGHPUT : Tuning.LOW_DELAY);
    FilePlayer player = new FilePlayer(files, pace, publisher::publish, this::report);
    try (publisher;
        player) {
      long startNs = System.nanoTime();
      while (player.isRunning()) {
        long waitNs = (long) (player.nextDueS() * 1e9) - (System.nanoTime() - startNs);
        if (stop.await(Math.min(waitNs, POLL_NS), TimeUnit.NANOSECONDS)) {
          player.endEarly();
          break;
        }
        if (waitNs <= POLL_NS) {
          player.step();
        }
        show(() -> Stream.concat(Stream.of(player.status()), otherStatus.get().stream()).toList());
      }
    }
    report(
        player.status() + ", to " + kafka.name(Topic.SAMPLES) + " at " + kafka.bootstrapServers());
    return !player.hasFailed();
  }

  private static List<String> status(Acquisition acquisition, Spool spool) {
    String waiting =
        spool.backlogBytes() < NOTABLE_BYTES ? "" : "; " + backlog(spool) + " wait for Kafka";
    return acquisition.status().stream().map(line -> line + waiting).toList();
  }

  private static String backlog(Spool spool) {
    return String.format(Locale.ROOT, "%.3f MB", (double) spool.backlogBytes() / (1 << 20));
  }

  private void show(Supplier<List<String>> status) {
    if (System.nanoTime() - statusNs > STATUS_EVERY_NS) {
      statusNs = System.nanoTime();
      status.get().forEach(this::report);
    }
  }

  private void report(String line) {
    err.println(Progress.printable(line));
    err.flush();
  }
}
