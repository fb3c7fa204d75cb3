package dev.phaselock.jobs.kafka.internal;

import dev.phaselock.bridge.InputException;
import dev.phaselock.jobs.groups.Roster;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.connector.base.source.reader.RecordsWithSplitIds;
import org.apache.flink.connector.base.source.reader.splitreader.SplitsChange;
import org.apache.flink.connector.kafka.source.metrics.KafkaSourceReaderMetrics;
import org.apache.flink.connector.kafka.source.reader.KafkaPartitionSplitReader;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Reads all partitions as one sequence, so that a backlog keeps a group's members in step. It waits
 * only for records that are known to be in Kafka, never for a silent subject or an empty partition.
 *
 * <p>Flink's watermark alignment cannot do this: it pauses a partition only after a whole fetch,
 * which may be a quarter of an hour of a small headset.
 */
final class InStepReader extends KafkaPartitionSplitReader {
  private static final long FULL_BYTES = 2 << 20;
  private static final int BATCH_RECORDS = 500;

  /** A producer that sends faster than real time may deliver its partitions this far apart. */
  private static final long DELIVERY_MS = 500;

  /** Offsets that give no record in this time belong to aborted transactions, or were deleted. */
  private static final long PATIENCE_NS = TimeUnit.SECONDS.toNanos(30);

  private static final class Partition {
    final KafkaPartitionSplit split;
    long nextOffset;

    /** Kafka holds the records before this offset. */
    long knownEnd;

    /** What was sent with the records before this offset lies before the known ends. */
    long surveyedEnd;

    boolean finished;

    Partition(KafkaPartitionSplit split) {
      this.split = split;
      nextOffset = split.getStartingOffset();
    }
  }

  private final JobAdminClient admin;
  private final PartitionMerge merge;
  private final Map<Integer, Partition> partitions = new TreeMap<>();
  private long movedNs = System.nanoTime();
  private boolean reachable = true;

  InStepReader(
      Properties consumer,
      SourceReaderContext context,
      KafkaSourceReaderMetrics metrics,
      JobAdminClient admin,
      Roster roster) {
    super(consumer, context, metrics);
    this.admin = admin;
    merge = new PartitionMerge(roster);
  }

  @Override
  public void handleSplitsChanges(SplitsChange<KafkaPartitionSplit> change) {
    super.handleSplitsChanges(change);
    for (KafkaPartitionSplit split : change.splits()) {
      Partition partition = new Partition(split);
      partition.knownEnd = split.getStoppingOffset().orElse(0L);
      partition.surveyedEnd = partition.knownEnd;
      // The connector gives up an empty split at once, after which it cannot be paused or resumed.
      partition.finished =
          split.getStoppingOffset().isPresent() && partition.knownEnd <= partition.nextOffset;
      partitions.put(split.getPartition(), partition);
    }
  }

  @Override
  public RecordsWithSplitIds<ConsumerRecord<byte[], byte[]>> fetch() throws IOException {
    if (isWaiting() || merge.peek() == null) {
      fill();
    }
    Batch batch = new Batch();
    PartitionMerge.Entry next;
    while (batch.records.size() < BATCH_RECORDS && !isWaiting() && (next = merge.peek()) != null) {
      if (next.rushing() && !isSurveyed(next.record())) {
        survey();
        break;
      }
      merge.remove(next);
      batch.records.add(next.record());
      movedNs = System.nanoTime();
    }
    for (Partition partition : List.copyOf(partitions.values())) {
      if (partition.finished && merge.bytes(partition.split.getPartition()) == 0) {
        batch.finished.add(partition.split.splitId());
        partitions.remove(partition.split.getPartition());
      }
    }
    return batch;
  }

  /** The last offset may be the marker of a publisher's transaction, which is never read. */
  private boolean isStarved(Partition partition) {
    return !partition.finished
        && merge.bytes(partition.split.getPartition()) == 0
        && partition.nextOffset + 1 < partition.knownEnd;
  }

  private boolean isWaiting() {
    return partitions.values().stream().anyMatch(this::isStarved);
  }

  private boolean isSurveyed(ConsumerRecord<?, ?> record) {
    Partition partition = partitions.get(record.partition());
    return partition == null || record.offset() < partition.surveyedEnd;
  }

  private void fill() throws IOException {
    List<Partition> open = partitions.values().stream().filter(each -> !each.finished).toList();
    pauseOrResumeSplits(splits(open, true), splits(open, false));
    RecordsWithSplitIds<ConsumerRecord<byte[], byte[]>> fetched = super.fetch();
    long nowUs = System.nanoTime() / 1000;
    while (fetched.nextSplit() != null) {
      ConsumerRecord<byte[], byte[]> record;
      while ((record = fetched.nextRecordFromSplit()) != null) {
        merge.add(record, nowUs);
        Partition partition = partitions.get(record.partition());
        if (partition != null) {
          partition.nextOffset = record.offset() + 1;
        }
      }
    }
    open.forEach(each -> each.finished = fetched.finishedSplits().contains(each.split.splitId()));
    if (isWaiting() && System.nanoTime() - movedNs > PATIENCE_NS) {
      stopWaiting();
    }
  }

  private List<KafkaPartitionSplit> splits(List<Partition> open, boolean full) {
    return open.stream()
        .map(partition -> partition.split)
        .filter(split -> (merge.bytes(split.getPartition()) > FULL_BYTES) == full)
        .toList();
  }

  /** An outage is waited out, and the partition then has the whole patience again. */
  private void stopWaiting() {
    boolean wasReachable = reachable;
    reachable = !ends().isEmpty();
    if (reachable && wasReachable) {
      partitions.values().stream().filter(this::isStarved).forEach(each -> each.knownEnd = 0);
    }
    movedNs = System.nanoTime();
  }

  /** Finds out what the other partitions hold. Without an answer, the next fetch asks again. */
  private void survey() throws InterruptedIOException {
    Map<TopicPartition, Long> before = ends();
    if (before.isEmpty()) {
      return;
    }
    try {
      Thread.sleep(DELIVERY_MS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the reader was closed");
    }
    Map<TopicPartition, Long> after = ends();
    for (Partition each : partitions.values()) {
      TopicPartition name = each.split.getTopicPartition();
      each.surveyedEnd = after.isEmpty() ? each.surveyedEnd : before.getOrDefault(name, 0L);
      each.knownEnd = after.getOrDefault(name, each.knownEnd);
    }
    movedNs = System.nanoTime();
  }

  /** Empty if Kafka does not answer. */
  private Map<TopicPartition, Long> ends() {
    try {
      return admin.offsets(
          partitions.values().stream().map(each -> each.split.getTopicPartition()).toList(),
          OffsetSpec.latest());
    } catch (InputException unreachable) {
      return Map.of();
    }
  }

  /** Records in their merged order, in which a split may come many times. */
  private static final class Batch implements RecordsWithSplitIds<ConsumerRecord<byte[], byte[]>> {
    final ArrayDeque<ConsumerRecord<byte[], byte[]>> records = new ArrayDeque<>();
    final Set<String> finished = new HashSet<>();
    private int partition;

    @Override
    public @Nullable String nextSplit() {
      ConsumerRecord<byte[], byte[]> next = records.peek();
      if (next == null) {
        return null;
      }
      partition = next.partition();
      return KafkaPartitionSplit.toSplitId(new TopicPartition(next.topic(), partition));
    }

    @Override
    public @Nullable ConsumerRecord<byte[], byte[]> nextRecordFromSplit() {
      return records.isEmpty() || records.element().partition() != partition
          ? null
          : records.remove();
    }

    @Override
    public Set<String> finishedSplits() {
      return finished;
    }
  }
}
