package dev.phaselock.cli.relay;

import dev.phaselock.jobs.causal.CausalResults;
import dev.phaselock.jobs.output.ResultTypes;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.schemas.MalformedRecordException;
import dev.phaselock.schemas.RecordCodec;
import dev.phaselock.schemas.TopicSchema;
import dev.phaselock.schemas.avro.Decision;
import dev.phaselock.schemas.avro.Event;
import dev.phaselock.schemas.avro.Trigger;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.apache.avro.specific.SpecificRecord;

/**
 * One kind of record that is passed on. To add one, list it in {@link #ALL}.
 *
 * @param type what a message calls it
 * @param wanted which of the topic's records are of this kind
 * @param identity the values that a repeat of a record has too, and no other record
 * @param deadlineUs the wall time after which a record is of no use
 */
record Feed<R extends SpecificRecord>(
    String type,
    TopicSchema<R> topic,
    Predicate<R> wanted,
    Function<R, List<?>> identity,
    ToLongFunction<R> deadlineUs) {
  static final List<Feed<?>> ALL =
      List.of(
          new Feed<Decision>(
              "decision",
              ResultTypes.<Decision>of(Decision.class).topic(),
              any -> true,
              d -> List.of(d.getSubject(), d.getRecording(), d.getOnsetSample(), d.getTimeUs()),
              any -> Long.MAX_VALUE),
          new Feed<Trigger>(
              "trigger",
              CausalResults.TRIGGERS.topic(),
              any -> true,
              t ->
                  List.of(
                      t.getSubject(),
                      t.getRecording(),
                      t.getChannel(),
                      t.getSample(),
                      t.getSampleTimeUs()),
              Trigger::getTimeUs),
          new Feed<Event>(
              "alert",
              ResultTypes.EVENTS.topic(),
              e -> e.getKind().equals(EventKind.ALERT.label()),
              e ->
                  List.of(
                      e.getSubject(),
                      e.getRecording(),
                      e.getSample(),
                      e.getTimeUs(),
                      e.getDetail()),
              any -> Long.MAX_VALUE));

  /** Empty if the record is of another kind. */
  Optional<Message> message(RecordCodec codec, byte[] bytes) throws MalformedRecordException {
    R record = codec.decode(bytes, topic.newRecord());
    return wanted.test(record)
        ? Optional.of(
            Message.of(type, identity.apply(record), record, deadlineUs.applyAsLong(record)))
        : Optional.empty();
  }
}
