package dev.phaselock.jobs.kafka.internal;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.jobs.graph.InputWatch;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Notes the samples topic's end every second. Once a checkpoint has committed offsets at or past
 * such a note, everything sent before it has been processed, by every task.
 */
final class KafkaWatch implements InputWatch {
  private static final Logger LOG = LoggerFactory.getLogger(KafkaWatch.class);
  private static final long PERIOD_MS = 1000;
  private static final long OUTAGE_NS = TimeUnit.SECONDS.toNanos(5);
  private static final int MOST_NOTES = 64;

  /** Publishers need this many looks' time to find a broker that has come back. */
  private static final int RECONNECTION_LOOKS = 10;

  private record Note(long timeMs, Map<TopicPartition, Long> ends) {}

  private final JobAdminClient admin;
  private final String group;
  private final Thread thread = new Thread(this::run, "samples watch");
  private final ArrayDeque<Note> notes = new ArrayDeque<>();
  private final AtomicInteger checkpoints = new AtomicInteger();
  private volatile Identity identity;
  private volatile long answeredNs = System.nanoTime();
  private volatile long reachableMs;
  private volatile long readUpToMs;
  private int looksToSkip;

  private KafkaWatch(JobAdminClient admin, String group) {
    this.admin = admin;
    this.group = group;
    identity = identify(admin.samplesTopic());
  }

  static KafkaWatch start(KafkaSettings kafka, String group) {
    JobAdminClient admin = new JobAdminClient(kafka);
    try {
      KafkaWatch watch = new KafkaWatch(admin, group);
      watch.thread.setDaemon(true);
      watch.thread.start();
      return watch;
    } catch (RuntimeException e) {
      admin.close();
      throw e;
    }
  }

  @Override
  public Identity identity() {
    return identity;
  }

  @Override
  public boolean isReachable() {
    return System.nanoTime() - answeredNs < OUTAGE_NS;
  }

  /** Rounded up to the next note, so that silence is never overstated. */
  @Override
  public long nowMs() {
    return reachableMs + PERIOD_MS;
  }

  @Override
  public long readUpToMs() {
    return readUpToMs;
  }

  @Override
  public void checkpointCompleted() {
    checkpoints.incrementAndGet();
  }

  /** The clock counts answers and not elapsed time, so a suspended machine is an outage too. */
  private void run() {
    try {
      while (true) {
        try {
          look();
        } catch (InputException e) {
          LOG.warn("No recording is counted as silent, because {}", e.getMessage());
        }
        Thread.sleep(PERIOD_MS);
      }
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }

  private void look() {
    TopicDescription topic = admin.samplesTopic();
    identity = identify(topic);
    List<TopicPartition> partitions =
        topic.partitions().stream()
            .map(info -> new TopicPartition(topic.name(), info.partition()))
            .toList();
    Map<TopicPartition, Long> ends = admin.offsets(partitions, OffsetSpec.latest());
    // Offsets are published a little after their checkpoint. Until the second one, the group may
    // hold those of an earlier job, which had read further than this one.
    boolean ours = checkpoints.get() >= 2;
    Map<TopicPartition, Long> read = admin.committed(group);
    looksToSkip = isReachable() ? Math.max(0, looksToSkip - 1) : RECONNECTION_LOOKS;
    answeredNs = System.nanoTime();
    if (looksToSkip == 0) {
      note(reachableMs + PERIOD_MS, ends);
    }
    while (ours && !notes.isEmpty() && covers(read, notes.element().ends())) {
      readUpToMs = notes.remove().timeMs();
    }
  }

  /** Once there are too many notes, each replaces the latest, which only delays a verdict. */
  private void note(long timeMs, Map<TopicPartition, Long> ends) {
    reachableMs = timeMs;
    if (notes.size() == MOST_NOTES) {
      notes.removeLast();
    }
    notes.add(new Note(timeMs, ends));
  }

  /** The last offset may be the marker of a publisher's transaction, which is never read. */
  private static boolean covers(Map<TopicPartition, Long> read, Map<TopicPartition, Long> ends) {
    return ends.entrySet().stream()
        .allMatch(end -> read.getOrDefault(end.getKey(), 0L) + 1 >= end.getValue());
  }

  private static Identity identify(TopicDescription topic) {
    return new Identity(topic.name(), topic.topicId().toString());
  }

  @Override
  public void close() {
    thread.interrupt();
    admin.close();
  }
}
