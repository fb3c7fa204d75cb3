package dev.phaselock.cli.record;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.publish.KafkaFailures;
import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.cli.broker.FolderLock;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/**
 * Archives the topics on a thread of its own. It outlasts a full disk and a broker's outage, and
 * says so while it cannot write.
 */
public final class Recorder implements AutoCloseable {
  /** The signal in one part of a recording, and the time in one file of results. */
  public static final Duration DEFAULT_ROLL = Duration.ofHours(1);

  private static final long CHECK_NS = TimeUnit.SECONDS.toNanos(5);

  /** A stop waits this long for the records that are in Kafka by then. */
  private static final long LAST_RECORDS_NS = TimeUnit.SECONDS.toNanos(15);

  private static final String TROUBLE = "trouble";

  private final KafkaSettings kafka;
  private final Path folder;
  private final Duration roll;
  private final LongSupplier freeBytes;
  private final RecordLog log;
  private final FolderLock lock;
  private final CountDownLatch stopRequested = new CountDownLatch(1);
  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private final AtomicLong records = new AtomicLong();
  private volatile boolean hurried;
  private volatile String trouble = "";

  /**
   * Starts, or goes on where the folder's archive ends.
   *
   * @param say takes lines for the user, from any thread
   */
  public static Recorder start(
      KafkaSettings kafka, Path folder, String flag, Duration roll, Consumer<String> say)
      throws IOException {
    File disk = folder.toFile();
    // Some network file systems state no size.
    LongSupplier free = () -> disk.getTotalSpace() == 0 ? Long.MAX_VALUE : disk.getUsableSpace();
    return start(kafka, folder, flag, roll, say, free);
  }

  static Recorder start(
      KafkaSettings kafka,
      Path folder,
      String flag,
      Duration roll,
      Consumer<String> say,
      LongSupplier freeBytes)
      throws IOException {
    Archive.checkFormat(folder);
    Recorder recorder =
        new Recorder(
            kafka, folder, roll, freeBytes, new RecordLog(say), FolderLock.take(folder, flag));
    Thread thread = new Thread(recorder::run, "recorder");
    thread.setUncaughtExceptionHandler(
        (unused, failure) -> {
          recorder.trouble = failure.toString();
          say.accept("error: the archive has stopped: " + failure);
          recorder.ended.completeExceptionally(failure);
        });
    thread.start();
    return recorder;
  }

  private Recorder(
      KafkaSettings kafka,
      Path folder,
      Duration roll,
      LongSupplier freeBytes,
      RecordLog log,
      FolderLock lock) {
    this.kafka = kafka;
    this.folder = folder.toAbsolutePath();
    this.roll = roll;
    this.freeBytes = freeBytes;
    this.log = log;
    this.lock = lock;
  }

  public String status() {
    String reason = trouble;
    return reason.isEmpty() ? records + " records archived" : "NOT archiving: " + reason;
  }

  /** Completes once it has stopped, which it does unasked only for wrong settings. */
  CompletableFuture<Void> ended() {
    return ended;
  }

  /** Lets it stop once all that the topics hold now is archived, however long that takes. */
  void stopAtEnd() {
    stopRequested.countDown();
  }

  private boolean isStopping() {
    return stopRequested.getCount() == 0;
  }

  private void run() {
    try {
      while (!attempt()) {
        stopRequested.await(CHECK_NS, TimeUnit.NANOSECONDS);
      }
      ended.complete(null);
    } catch (InputException | SettingsException | InterruptedException e) {
      ended.completeExceptionally(e);
    }
  }

  /** Returns true after a stop. Any failure is treated as a kill would be. */
  private boolean attempt() throws InterruptedException {
    boolean last = isStopping();
    try (Journal journal = new Journal(folder, freeBytes);
        Copier copier = new Copier(kafka, journal, roll, log, this::committed)) {
      follow(copier);
      last = true;
      finish(copier);
      journal.settle();
      return true;
    } catch (SettingsException e) {
      throw e;
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      if (last) {
        throw new InputException(describe(e) + "; the next start goes on from there", e);
      }
      report(describe(e));
      return false;
    }
  }

  private void follow(Copier copier) throws IOException, InterruptedException {
    long checkedNs = System.nanoTime() - CHECK_NS;
    while (!isStopping()) {
      if (System.nanoTime() - checkedNs >= CHECK_NS) {
        checkKafka(copier.reader());
        checkDisk();
        checkedNs = System.nanoTime();
      }
      copier.copy();
    }
  }

  /** The files stay open while the broker is away. */
  private void checkKafka(TopicReader reader) throws InterruptedException {
    try {
      if (!reader.findPartitions()) {
        report(noTopics());
      } else if (trouble.startsWith("Kafka")) {
        recovered();
      }
    } catch (KafkaException e) {
      report(describe(e));
    }
  }

  private void checkDisk() {
    long free = freeBytes.getAsLong();
    if (free < folder.toFile().getTotalSpace() / 20) {
      log.tellRarely(
          "space",
          "warning: the disk of %s has only %d MiB left; move finished parts elsewhere"
              .formatted(folder, free >> 20));
    }
  }

  private void finish(Copier copier) throws IOException, InterruptedException {
    copier.commit();
    if (!copier.reader().findPartitions()) {
      throw new InputException(noTopics());
    }
    Map<TopicPartition, Long> ends = new HashMap<>(copier.reader().ends());
    long patientNs = System.nanoTime();
    long checkedNs = patientNs;
    do {
      copier.copy();
      if (System.nanoTime() - checkedNs >= CHECK_NS) {
        // This fails if the broker has gone. A log that was cut may never reach its earlier end.
        copier.reader().ends().forEach((partition, end) -> ends.merge(partition, end, Math::min));
        checkedNs = System.nanoTime();
      }
      patientNs = hurried ? patientNs : System.nanoTime();
      if (System.nanoTime() - patientNs > LAST_RECORDS_NS) {
        log.tell("warning: Kafka holds records that are not archived; the next start reads them");
        break;
      }
    } while (!copier.reader().hasReached(ends));
    copier.commit();
  }

  private String noTopics() {
    return "Kafka at %s has no topics named %s.*; start a bridge or the job, or check --topic-prefix"
        .formatted(kafka.bootstrapServers(), kafka.topicPrefix());
  }

  private void committed(long count) {
    records.addAndGet(count);
    if (count > 0) {
      recovered();
    }
  }

  private void report(String reason) {
    trouble = reason;
    log.tellRarely(
        TROUBLE,
        "error: nothing is being archived: %s. It is tried again every 5 s, and nothing is lost while Kafka keeps the records"
            .formatted(reason));
  }

  private void recovered() {
    if (!trouble.isEmpty()) {
      trouble = "";
      log.forget(TROUBLE);
      log.tell("The archive goes on.");
    }
  }

  private String describe(Throwable failure) {
    if (failure instanceof KafkaException) {
      return String.valueOf(KafkaFailures.ofRequest(kafka, failure).getMessage());
    }
    return failure instanceof InputException
        ? String.valueOf(failure.getMessage())
        : "%s cannot be written (%s); check the space and the permissions there"
            .formatted(
                folder, failure.getClass() == IOException.class ? failure.getMessage() : failure);
  }

  /** Archives what the topics hold by now, as far as that takes only a moment, and stops. */
  @Override
  public void close() {
    hurried = true;
    stopAtEnd();
    try (lock) {
      ended.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }
}
