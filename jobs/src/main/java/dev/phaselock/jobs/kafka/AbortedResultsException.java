package dev.phaselock.jobs.kafka;

import org.apache.flink.runtime.throwable.ThrowableAnnotation;
import org.apache.flink.runtime.throwable.ThrowableType;

/** The latest checkpoint counts results as written that Kafka has thrown away. */
@ThrowableAnnotation(ThrowableType.NonRecoverableError)
public final class AbortedResultsException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  AbortedResultsException(String transaction) {
    super(
        "Kafka has aborted transaction "
            + transaction
            + ", which held the results of the latest checkpoint; start the job from the"
            + " checkpoint before it, which makes them again");
  }
}
