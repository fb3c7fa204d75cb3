package dev.phaselock.jobs.output;

import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.schemas.Topic;
import dev.phaselock.schemas.avro.Event;
import java.util.Locale;
import org.apache.avro.specific.SpecificRecord;

/**
 * An encoded record, with what a sink needs in order to route it unread.
 *
 * @param order its place in time: a sample, or a wall time for a group
 * @param last whether nothing more follows for this owner
 */
public record Result(ResultType<?> type, Owner owner, long order, boolean last, byte[] value) {

  /** A subject's recording, or a group, which has an empty recording. */
  public record Owner(String name, String recording) {
    public boolean isGroup() {
      return recording.isEmpty();
    }
  }

  public Result(Topic topic, Owner owner, long order, boolean last, byte[] value) {
    this(ResultTypes.of(topic), owner, order, last, value);
  }

  /** The result for a record and its encoding. */
  public static Result of(SpecificRecord record, byte[] value) {
    ResultType<SpecificRecord> type = ResultTypes.of(record.getClass());
    ResultType.Position position = type.position(record);
    boolean last = record instanceof Event event && event.getKind().equals(EventKind.END.label());
    return new Result(type, position.owner(), position.order(), last, value);
  }

  /** Fails for a result that {@link Topic} does not list. {@link #type} serves for every result. */
  public Topic topic() {
    return Topic.valueOf(type.label().toUpperCase(Locale.ROOT).replace('-', '_'));
  }
}
