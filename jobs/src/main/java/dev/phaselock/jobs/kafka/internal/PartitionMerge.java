package dev.phaselock.jobs.kafka.internal;

import dev.phaselock.jobs.graph.Inbound;
import dev.phaselock.jobs.groups.Roster;
import dev.phaselock.schemas.BlockCodec;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Puts the records that have been fetched from several partitions into one order: that of sending,
 * except that a member's block gives way to a partition with a much earlier one of its circle.
 */
final class PartitionMerge {
  /**
   * Blocks that lie further apart belong to different sittings, and keep their order of sending.
   */
  private static final long SAME_SITTING_US = 12 * 3_600_000_000L;

  private static final long LEAST_STRIDE_US = 2_000_000;
  private static final int REMEMBERED = 100_000;

  /**
   * A fetched record.
   *
   * @param circle empty if the subject is in no group
   * @param dueUs the wall time of the recording's previous block, since the one after a gap flushes
   *     what came before it
   * @param rushing whether the recording has just come much faster than it was recorded
   */
  record Entry(ConsumerRecord<byte[], byte[]> record, String circle, long dueUs, boolean rushing) {}

  /** A recording's latest block, and an earlier one with the time at which that was fetched. */
  private record Progress(long latestUs, long markUs, long markFetchedUs) {}

  private static final class Queue {
    final ArrayDeque<Entry> entries = new ArrayDeque<>();
    final Map<String, ArrayDeque<Entry>> byCircle = new HashMap<>();
    long bytes;
  }

  private final Roster roster;
  private final Map<Integer, Queue> queues = new TreeMap<>();
  private final Map<String, Progress> recordings = new HashMap<>();
  private final Map<String, Progress> subjects = new HashMap<>();

  PartitionMerge(Roster roster) {
    this.roster = roster;
  }

  /** Takes a partition's next record, at a time of any steady clock. */
  void add(ConsumerRecord<byte[], byte[]> record, long nowUs) {
    Entry entry = entry(record, nowUs);
    Queue queue = queue(record.partition());
    queue.entries.add(entry);
    queue.byCircle.computeIfAbsent(entry.circle(), circle -> new ArrayDeque<>()).add(entry);
    queue.bytes += size(record);
  }

  private Entry entry(ConsumerRecord<byte[], byte[]> record, long nowUs) {
    BlockCodec.Label label =
        record.value() == null ? null : BlockCodec.label(record.value()).orElse(null);
    Roster.Member member = label == null ? null : roster.members().get(label.subject());
    if (label == null || member == null) {
      return new Entry(record, "", 0, false);
    }
    if (recordings.size() > REMEMBERED) {
      recordings.clear();
    }
    String key = Inbound.keyOf(label.subject(), label.recording());
    long timeUs = label.timeUs() + member.offsetUs();
    // A new recording goes on from its subject's last, so that many short ones can rush too.
    Progress last = subjects.getOrDefault(label.subject(), new Progress(timeUs, timeUs, nowUs));
    Progress before =
        recordings.getOrDefault(key, new Progress(timeUs, last.markUs(), last.markFetchedUs()));
    long advancedUs = Math.abs(timeUs - before.markUs());
    boolean stride = advancedUs > Math.max(roster.slackUs(), LEAST_STRIDE_US);
    Progress now =
        stride
            ? new Progress(timeUs, timeUs, nowUs)
            : new Progress(timeUs, before.markUs(), before.markFetchedUs());
    recordings.put(key, now);
    subjects.put(label.subject(), now);
    boolean rushing = stride && advancedUs > 2 * (nowUs - before.markFetchedUs());
    return new Entry(record, member.circle(), Math.min(timeUs, before.latestUs()), rushing);
  }

  /** The entry that should go next, if any is held. */
  @Nullable Entry peek() {
    Queue chosen = null;
    for (Queue queue : queues.values()) {
      if (!queue.entries.isEmpty() && (chosen == null || sentAt(queue) < sentAt(chosen))) {
        chosen = queue;
      }
    }
    Set<Queue> tried = new HashSet<>();
    while (chosen != null && tried.add(chosen)) {
      chosen = furthestBehind(chosen);
    }
    return chosen == null ? null : chosen.entries.element();
  }

  /** The queue with the earliest block of the circle at this one's head; near ones do not count. */
  private Queue furthestBehind(Queue own) {
    Entry head = own.entries.element();
    Queue found = own;
    long earliestUs = head.dueUs() - roster.slackUs();
    for (Queue queue : queues.values()) {
      ArrayDeque<Entry> fellows =
          head.circle().isEmpty() ? null : queue.byCircle.get(head.circle());
      Entry first = fellows == null ? null : fellows.peek();
      if (first != null
          && first.dueUs() < earliestUs
          && first.dueUs() > head.dueUs() - SAME_SITTING_US) {
        found = queue;
        earliestUs = first.dueUs();
      }
    }
    return found;
  }

  /** Removes what {@link #peek} gave. */
  void remove(Entry entry) {
    Queue queue = queue(entry.record().partition());
    queue.entries.remove();
    queue.byCircle.computeIfAbsent(entry.circle(), circle -> new ArrayDeque<>()).remove();
    queue.bytes -= size(entry.record());
  }

  /** About how much memory a partition's records take; 0 only if none is held. */
  long bytes(int partition) {
    return queue(partition).bytes;
  }

  private Queue queue(int partition) {
    return queues.computeIfAbsent(partition, unused -> new Queue());
  }

  private static long sentAt(Queue queue) {
    return queue.entries.element().record().timestamp();
  }

  private static long size(ConsumerRecord<byte[], byte[]> record) {
    return 200L + (record.value() == null ? 0 : record.value().length);
  }
}
