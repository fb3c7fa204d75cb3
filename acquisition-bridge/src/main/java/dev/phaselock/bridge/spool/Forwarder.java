package dev.phaselock.bridge.spool;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.publish.KafkaFailures;
import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.bridge.publish.Publisher;
import dev.phaselock.bridge.publish.Topics;
import dev.phaselock.schemas.BlockCodec;
import dev.phaselock.schemas.MalformedRecordException;
import dev.phaselock.schemas.Topic;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Sends the spool to Kafka in order, on a thread of its own. After any failure it starts again from
 * the first block that was not confirmed, so blocks may repeat but never overtake each other.
 */
public final class Forwarder implements AutoCloseable {
  private static final long POLL_MS = 20;
  private static final long RETRY_MS = 1000;

  /** The producer retries for ever, but cannot create a topic that a new broker lacks. */
  private static final Duration LONGEST_STALL = Duration.ofSeconds(15);

  private record Sent(long end, AtomicBoolean confirmed) {}

  private final Spool spool;
  private final KafkaSettings kafka;
  private final Consumer<String> report;
  private final BlockCodec codec = new BlockCodec();
  private final Thread thread = new Thread(this::run, "phaselock-forwarder");
  private volatile @Nullable RuntimeException refusal;
  private volatile boolean stopping;
  private boolean admitted;
  private String problem = "";

  public Forwarder(Spool spool, KafkaSettings kafka, Consumer<String> report) {
    this.spool = spool;
    this.kafka = kafka;
    this.report = report;
    thread.setDaemon(true);
    thread.start();
  }

  /** Throws if the broker turned the bridge away at first contact, which waiting will not cure. */
  public void check() {
    RuntimeException failure = refusal;
    if (failure != null) {
      throw failure;
    }
  }

  private void run() {
    try {
      while (!stopping && refusal == null) {
        attempt();
        Thread.sleep(RETRY_MS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void attempt() throws InterruptedException {
    try {
      Topics.createMissing(kafka, List.of(Topic.SAMPLES));
      admitted = true;
      Publisher publisher = new Publisher(kafka, Publisher.Tuning.PATIENT);
      try {
        forward(publisher);
      } finally {
        publisher.abandon();
      }
    } catch (InputException | SettingsException e) {
      if (!admitted && !KafkaFailures.isOutage(e)) {
        refusal = e;
      } else {
        complain(String.valueOf(e.getMessage()));
      }
    } catch (IOException | RuntimeException e) {
      complain(spool.folder() + " cannot be sent: " + e);
    }
  }

  private void forward(Publisher publisher) throws IOException, InterruptedException {
    Deque<Sent> inFlight = new ArrayDeque<>();
    long offset = spool.delivered();
    long progressNs = System.nanoTime();
    while (!stopping) {
      Spool.Entry entry = spool.read(offset, POLL_MS);
      if (inFlight.isEmpty()) {
        progressNs = System.nanoTime();
      }
      if (entry != null) {
        inFlight.add(send(publisher, entry));
        offset = entry.end();
      }
      publisher.check();
      if (confirm(inFlight)) {
        progressNs = System.nanoTime();
      } else if (System.nanoTime() - progressNs > LONGEST_STALL.toNanos()) {
        throw KafkaFailures.ofRequest(kafka, new TimeoutException());
      }
    }
  }

  private Sent send(Publisher publisher, Spool.Entry entry) {
    byte[] block = entry.block();
    AtomicBoolean confirmed = new AtomicBoolean();
    try {
      if (block != null) {
        publisher.publish(codec.decode(block).header().subject(), block, () -> confirmed.set(true));
        return new Sent(entry.end(), confirmed);
      }
    } catch (MalformedRecordException e) {
      report.accept("a spooled block is left out, and will show as a gap: " + e.getMessage());
    }
    confirmed.set(true);
    return new Sent(entry.end(), confirmed);
  }

  /** Partitions answer in any order, so only an unbroken run of answers counts. */
  private boolean confirm(Deque<Sent> inFlight) throws IOException {
    long end = 0;
    while (!inFlight.isEmpty() && inFlight.getFirst().confirmed.get()) {
      end = inFlight.removeFirst().end;
    }
    spool.confirm(end);
    if (end > 0 && !problem.isEmpty()) {
      problem = "";
      report.accept("Kafka is back; sending what was spooled");
    }
    return end > 0;
  }

  private void complain(String message) {
    if (!stopping && !message.equals(problem)) {
      report.accept(message + ". Samples wait in " + spool.folder());
    }
    problem = message;
  }

  @Override
  public void close() {
    stopping = true;
    thread.interrupt();
    try {
      thread.join(2 * RETRY_MS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
