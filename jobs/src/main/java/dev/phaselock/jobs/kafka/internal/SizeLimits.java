package dev.phaselock.jobs.kafka.internal;

import dev.phaselock.bridge.publish.Topics;
import dev.phaselock.jobs.output.Result;
import dev.phaselock.jobs.output.ResultType;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.schemas.RecordCodec;
import dev.phaselock.schemas.avro.Event;
import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps back results that their topic would refuse. The refusal would restart the job, which would
 * then make the same result again.
 */
final class SizeLimits implements Serializable {
  static final SizeLimits NONE = new SizeLimits("", Map.of());

  private static final long serialVersionUID = 1L;
  private static final Logger LOG = LoggerFactory.getLogger(SizeLimits.class);

  /** Covers the key, the header and Kafka's framing. */
  private static final int OVERHEAD_BYTES = 1024;

  private final String prefix;
  private final Map<String, Integer> knownBytes;

  /** Takes the limits that are known, by the topics' labels. */
  SizeLimits(String prefix, Map<String, Integer> knownBytes) {
    this.prefix = prefix;
    this.knownBytes = Map.copyOf(knownBytes);
  }

  int smallest() {
    return knownBytes.values().stream().reduce(Topics.MAX_RESULT_MESSAGE_BYTES, Math::min);
  }

  /** The result, or an error event in its place, or null if not even that fits. */
  @Nullable Result fit(Result result) {
    if (fits(result)) {
      return result;
    }
    String detail =
        "a result of %d bytes was dropped, because %s takes at most %d; raise its max.message.bytes, or use fewer channels, pairs or samples in a block"
            .formatted(
                result.value().length,
                result.type().topic().kafkaName(prefix),
                limit(result.type()));
    LOG.error(detail);
    Result.Owner owner = result.owner();
    Event event =
        new Event(
            owner.name(),
            owner.recording(),
            EventKind.ERROR.label(),
            owner.isGroup() ? 0 : result.order(),
            0L,
            "",
            detail,
            owner.isGroup() ? result.order() : 0);
    Result substitute = Result.of(event, new RecordCodec().encode(event));
    return fits(substitute) ? substitute : null;
  }

  private boolean fits(Result result) {
    return result.value().length + OVERHEAD_BYTES <= limit(result.type());
  }

  private int limit(ResultType<?> type) {
    return Math.min(
        Topics.MAX_RESULT_MESSAGE_BYTES, knownBytes.getOrDefault(type.label(), Integer.MAX_VALUE));
  }
}
