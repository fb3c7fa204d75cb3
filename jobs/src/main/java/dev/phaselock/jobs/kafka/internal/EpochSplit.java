package dev.phaselock.jobs.kafka.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplitSerializer;
import org.apache.flink.core.io.SimpleVersionedSerializer;

/**
 * A partition's offset, with a leader epoch under which the log reached that offset. A broker
 * raises the epoch whenever it starts again. So a later epoch that begins before the offset proves
 * that the log was cut, even if it has since grown past the offset (KIP-320).
 */
final class EpochSplit extends KafkaPartitionSplit {
  static final int UNKNOWN = -1;

  private final int epoch;

  EpochSplit(KafkaPartitionSplit split, int epoch) {
    super(
        split.getTopicPartition(),
        split.getStartingOffset(),
        split.getStoppingOffset().orElse(NO_STOPPING_OFFSET));
    this.epoch = epoch;
  }

  /** The splits of release 0.1.0 have none, nor those that have never been read. */
  static int epochOf(KafkaPartitionSplit split) {
    return split instanceof EpochSplit known ? known.epoch : UNKNOWN;
  }

  /** The connector's own bytes, after their version and the epoch. */
  static final class Serializer implements SimpleVersionedSerializer<KafkaPartitionSplit> {
    /** Far from the connector's own versions, under which release 0.1.0 saved its splits. */
    private static final int VERSION = 1001;

    private final KafkaPartitionSplitSerializer connector = new KafkaPartitionSplitSerializer();

    @Override
    public int getVersion() {
      return VERSION;
    }

    @Override
    public byte[] serialize(KafkaPartitionSplit split) throws IOException {
      byte[] plain = connector.serialize(split);
      return ByteBuffer.allocate(2 * Integer.BYTES + plain.length)
          .putInt(connector.getVersion())
          .putInt(epochOf(split))
          .put(plain)
          .array();
    }

    @Override
    public KafkaPartitionSplit deserialize(int version, byte[] bytes) throws IOException {
      if (version != VERSION) {
        return connector.deserialize(version, bytes);
      }
      ByteBuffer head = ByteBuffer.wrap(bytes);
      return new EpochSplit(
          connector.deserialize(
              head.getInt(), Arrays.copyOfRange(bytes, 2 * Integer.BYTES, bytes.length)),
          head.getInt());
    }
  }
}
