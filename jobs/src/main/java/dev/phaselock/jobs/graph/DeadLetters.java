package dev.phaselock.jobs.graph;

import dev.phaselock.schemas.MalformedRecordException;
import dev.phaselock.schemas.avro.DeadLetter;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Describes records that cannot be used, in a size that any broker takes. */
final class DeadLetters {
  private static final int KEY_BYTES = 1 << 10;
  private static final int VALUE_BYTES = 1 << 16;

  private DeadLetters() {}

  static DeadLetter of(Inbound inbound, MalformedRecordException reason) {
    if (inbound instanceof Inbound.Lost lost) {
      return of(lost.origin(), null, null, reason);
    }
    if (inbound instanceof Inbound.Unreadable file) {
      return of(new Inbound.Origin(file.path(), 0, 0), null, null, reason);
    }
    Inbound.Raw record = (Inbound.Raw) inbound;
    return of(record.origin(), record.kafkaKey(), record.value(), reason);
  }

  private static DeadLetter of(
      Inbound.Origin origin,
      byte @Nullable [] key,
      byte @Nullable [] value,
      MalformedRecordException reason) {
    return new DeadLetter(
        origin.topic(),
        origin.partition(),
        origin.offset(),
        reason.getMessage(),
        cut(key, KEY_BYTES),
        cut(value, VALUE_BYTES),
        value == null ? -1 : value.length);
  }

  private static ByteBuffer cut(byte @Nullable [] bytes, int most) {
    return bytes == null
        ? ByteBuffer.allocate(0)
        : ByteBuffer.wrap(bytes, 0, Math.min(bytes.length, most));
  }
}
