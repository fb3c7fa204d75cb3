package dev.phaselock.jobs.output;

import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.schemas.Topic;
import dev.phaselock.schemas.avro.DeadLetter;
import dev.phaselock.schemas.avro.Event;
import dev.phaselock.schemas.avro.InterPlvWindow;
import org.apache.avro.specific.SpecificRecord;

/**
 * An encoded record, with what a sink needs in order to route it unread.
 *
 * @param order its place in time: a sample, or a wall time for a group
 * @param last whether nothing more follows for this owner
 */
public record Result(Topic topic, Owner owner, long order, boolean last, byte[] value) {
  /** A subject's recording, or a group, which has an empty recording. */
  public record Owner(String name, String recording) {
    public boolean isGroup() {
      return recording.isEmpty();
    }
  }

  /** The result for a record and its encoding. */
  public static Result of(SpecificRecord record, byte[] value) {
    Topic topic = Topic.of(record);
    if (record instanceof Event event) {
      boolean last = event.getKind().equals(EventKind.END.label());
      return new Result(
          topic,
          new Owner(event.getSubject(), event.getRecording()),
          event.getRecording().isEmpty() ? event.getTimeUs() : event.getSample(),
          last,
          value);
    }
    if (record instanceof InterPlvWindow window) {
      return new Result(topic, new Owner(window.getGroup(), ""), window.getTimeUs(), false, value);
    }
    if (record instanceof DeadLetter letter) {
      return new Result(topic, new Owner(letter.getTopic(), ""), letter.getOffset(), false, value);
    }
    // Every other schema starts with the subject, the recording and a sample.
    return new Result(
        topic,
        new Owner((String) record.get(0), (String) record.get(1)),
        (Long) record.get(2),
        false,
        value);
  }
}
