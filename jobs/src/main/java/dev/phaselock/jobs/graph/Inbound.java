package dev.phaselock.jobs.graph;

import dev.phaselock.jobs.groups.Roster;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.BlockCodec;
import dev.phaselock.schemas.MalformedRecordException;
import dev.phaselock.schemas.Topic;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** What a source gives the job. */
public sealed interface Inbound {
  /** In a key, what follows this only chooses the task. */
  char SALT = 0;

  /** The same for all blocks of a recording, and for no other's. */
  String key();

  Block block(BlockCodec codec) throws MalformedRecordException;

  /** The length keeps ("ab", "c") apart from ("a", "bc"). */
  static String keyOf(String subject, String recording) {
    return subject.length() + ":" + subject + recording;
  }

  /** Another key for the same recording, in a wanted key group. Saved state rests on this rule. */
  static String salted(String key, IntPredicate isWantedGroup) {
    int salt = 0;
    while (!isWantedGroup.test(Topology.keyGroup(key + SALT + salt))) {
      salt++;
    }
    return key + SALT + salt;
  }

  /**
   * A recording's key under these groups. The members of a circle share a key group, and so a task.
   */
  static String inCircle(String plain, Roster roster) {
    Roster.Member member = roster.members().get(subjectOf(plain));
    if (member == null) {
      return plain;
    }
    int wanted = Topology.keyGroup(member.circle());
    return salted(plain, group -> group == wanted);
  }

  /** The subject in a key of {@link #keyOf}. */
  static String subjectOf(String key) {
    int start = key.indexOf(':') + 1;
    return key.substring(start, start + Integer.parseInt(key, 0, start - 1, 10));
  }

  /** A block from this JVM. */
  record Decoded(String key, Block block) implements Inbound {
    public static Decoded of(Block block) {
      return new Decoded(keyOf(block.header().subject(), block.header().recording()), block);
    }

    @Override
    public Block block(BlockCodec codec) {
      return block;
    }
  }

  /** Where a Kafka record lies. */
  record Origin(String topic, int partition, long offset) {}

  /** Records from this origin on, which Kafka deleted before they were read. */
  record Lost(Origin origin, long records) implements Inbound {
    @Override
    public String key() {
      return "";
    }

    @Override
    public Block block(BlockCodec codec) throws MalformedRecordException {
      throw new MalformedRecordException(
          "Kafka deleted %d records from here on before the job had read them; raise the topic's retention"
              .formatted(records));
    }
  }

  /**
   * The log has lost records that had been read, from this origin on. Later ones have taken their
   * offsets.
   */
  record Truncated(Origin origin, long records, long timeUs) implements Inbound {
    @Override
    public String key() {
      return "";
    }

    @Override
    public Block block(BlockCodec codec) throws MalformedRecordException {
      throw new MalformedRecordException(
          ("partition %d was cut back to offset %d, as by a power cut, and has lost %d records that the job had read."
                  + " It goes on with what came afterwards. Results and unread samples from just before may be lost too")
              .formatted(origin.partition(), origin.offset(), records));
    }
  }

  /** A file that gave no block at all. */
  record Unreadable(String path, String reason) implements Inbound {
    @Override
    public String key() {
      return "";
    }

    @Override
    public Block block(BlockCodec codec) throws MalformedRecordException {
      throw new MalformedRecordException(reason);
    }
  }

  /** A Kafka record, which crosses the shuffle as it came and is decoded once, by the operator. */
  record Raw(
      String key,
      Origin origin,
      byte @Nullable [] kafkaKey,
      byte @Nullable [] fingerprint,
      byte @Nullable [] value)
      implements Inbound {
    public static Raw of(
        Origin origin,
        byte @Nullable [] kafkaKey,
        byte @Nullable [] fingerprint,
        byte @Nullable [] value) {
      String key = value == null ? "" : BlockCodec.identify(value, Inbound::keyOf).orElse("");
      return new Raw(key, origin, kafkaKey, fingerprint, value);
    }

    @Override
    public Block block(BlockCodec codec) throws MalformedRecordException {
      if (value == null) {
        throw new MalformedRecordException("the record has no value");
      }
      Topic.SAMPLES.checkFingerprint(fingerprint);
      return codec.decode(value);
    }
  }
}
