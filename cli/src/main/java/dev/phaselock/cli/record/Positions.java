package dev.phaselock.cli.record;

import dev.phaselock.dsp.signal.Saveable;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * How far each partition has been archived. An offset means nothing without its topic's id, and its
 * leader epoch lets the broker tell whether the log has been cut since.
 */
final class Positions implements Saveable {
  private static final int NO_EPOCH = -1;

  private final Map<String, String> topicIds = new HashMap<>();
  private final Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>();

  static Positions restore(byte[] state) {
    StateReader in = new StateReader(state);
    Positions positions = new Positions();
    for (int left = in.getInt(); left > 0; left--) {
      positions.topicIds.put(in.getString(), in.getString());
    }
    for (int left = in.getInt(); left > 0; left--) {
      positions.set(
          new TopicPartition(in.getString(), in.getInt()),
          in.getLong(),
          Optional.of(in.getInt()).filter(epoch -> epoch != NO_EPOCH));
    }
    return positions;
  }

  @Override
  public void save(StateWriter out) {
    out.putInt(topicIds.size());
    topicIds.forEach(
        (topic, id) -> {
          out.putString(topic);
          out.putString(id);
        });
    out.putInt(next.size());
    next.forEach(
        (partition, position) -> {
          out.putString(partition.topic());
          out.putInt(partition.partition());
          out.putLong(position.offset());
          out.putInt(position.leaderEpoch().orElse(NO_EPOCH));
        });
  }

  /** Notes a topic's id. If it had another, forgets its offsets and returns true. */
  boolean replace(String topic, String id) {
    String earlier = topicIds.put(topic, id);
    boolean replaced = earlier != null && !earlier.equals(id);
    if (replaced) {
      next.keySet().removeIf(partition -> partition.topic().equals(topic));
    }
    return replaced;
  }

  OffsetAndMetadata of(TopicPartition partition) {
    return next.getOrDefault(partition, new OffsetAndMetadata(0));
  }

  void set(TopicPartition partition, long offset, Optional<Integer> epoch) {
    next.put(partition, new OffsetAndMetadata(offset, epoch, ""));
  }
}
