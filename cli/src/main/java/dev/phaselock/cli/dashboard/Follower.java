package dev.phaselock.cli.dashboard;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.jobs.kafka.ResultTopics;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;

/** Reads from Kafka on a thread of its own, with a new consumer after each outage. */
final class Follower implements AutoCloseable {
  private static final long IDLE_MS = 100;
  private static final long RETRY_MS = 1000;

  /** What is read, and where it goes. */
  interface Reading {
    /** While this is false, there is no connection. */
    default boolean isWanted() {
      return true;
    }

    /** Goes on until nothing more is wanted, or the thread is interrupted. */
    void read(KafkaConsumer<byte[], byte[]> consumer) throws InterruptedException;

    void failed(RuntimeException failure);
  }

  private final KafkaSettings kafka;
  private final Reading reading;
  private final CountDownLatch closing = new CountDownLatch(1);
  private final Thread thread;

  Follower(String name, KafkaSettings kafka, Reading reading) {
    this.kafka = kafka;
    this.reading = reading;
    thread = new Thread(this::run, name);
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() {
    closing.countDown();
    thread.interrupt();
  }

  private void run() {
    try {
      boolean wanted;
      do {
        wanted = reading.isWanted();
        if (wanted) {
          attempt();
        }
      } while (!closing.await(wanted ? RETRY_MS : IDLE_MS, TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void attempt() throws InterruptedException {
    try {
      KafkaConsumer<byte[], byte[]> consumer = ResultTopics.connect(kafka);
      try {
        reading.read(consumer);
      } finally {
        // Closing is refused on an interrupted thread; the latch still says to stop.
        Thread.interrupted();
        consumer.close(CloseOptions.timeout(Duration.ZERO));
      }
    } catch (RuntimeException e) {
      reading.failed(e);
    }
  }
}
