package dev.phaselock.jobs.kafka.internal;

import dev.phaselock.schemas.Topic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Reads the header that names a record's schema. */
public final class RecordHeaders {
  private RecordHeaders() {}

  public static byte @Nullable [] fingerprint(ConsumerRecord<?, ?> record) {
    Header header = record.headers().lastHeader(Topic.FINGERPRINT_HEADER);
    return header == null ? null : header.value();
  }
}
