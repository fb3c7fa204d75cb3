package dev.phaselock.jobs.kafka.internal;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.publish.KafkaFailures;
import dev.phaselock.bridge.publish.KafkaSettings;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.FinalizedVersionRange;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.common.errors.TransactionalIdNotFoundException;

/**
 * What became of a checkpoint's transaction. The broker only describes the latest under each id, so
 * this is told from how far the id's epoch has moved on. Taking an id adds one, and so does a
 * timeout. With transactions version 2, a client's commit or abort adds one too. A job takes an id
 * again only after it has committed it.
 */
enum TransactionOutcome {
  COMMITTED,
  ABORTED,
  OPEN,

  /** By default a broker forgets an id that has not been used for seven days. */
  FORGOTTEN;

  private static final long PATIENCE_S = 20;

  /** Asks the broker. {@code pooled} says whether the id is of those that are used again. */
  static TransactionOutcome ask(KafkaSettings kafka, KafkaCommittable saved, boolean pooled) {
    String id = saved.getTransactionalId();
    Admin admin = Admin.create(kafka.client());
    try {
      TransactionDescription latest =
          admin.describeTransactions(List.of(id)).description(id).get(PATIENCE_S, TimeUnit.SECONDS);
      if (!pooled) {
        return ofOwn(latest);
      }
      FinalizedVersionRange version =
          admin
              .describeFeatures()
              .featureMetadata()
              .get(PATIENCE_S, TimeUnit.SECONDS)
              .finalizedFeatures()
              .get("transaction.version");
      boolean version2 = version != null && version.maxVersionLevel() >= 2;
      return ofPooled(saved, latest, version2, System.currentTimeMillis());
    } catch (ExecutionException | TimeoutException e) {
      if (e.getCause() instanceof TransactionalIdNotFoundException) {
        return FORGOTTEN;
      }
      throw KafkaFailures.ofRequest(kafka, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InputException("interrupted while waiting for Kafka", e);
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  /** Where both are possible, the answer is an abort: results are then repeated, and not lost. */
  static TransactionOutcome ofPooled(
      KafkaCommittable saved, TransactionDescription latest, boolean version2, long nowMs) {
    // When its epochs run out, an id starts again at 0 with another producer.
    int steps =
        latest.producerEpoch()
            - saved.getEpoch()
            + (latest.producerId() == saved.getProducerId() ? 0 : Short.MAX_VALUE);
    if (steps < 0) {
      // The broker has lost the tail of its transaction log.
      return ABORTED;
    }
    if (steps == 0) {
      return ofOwn(latest);
    }
    // Kafka 4.0.0 adds two for a timeout (KAFKA-19367).
    int timeoutSteps = version2 ? 2 : 1;
    return switch (latest.state()) {
      case PREPARE_ABORT, COMPLETE_ABORT, PREPARE_EPOCH_FENCE ->
          steps <= timeoutSteps && mayHaveTimedOut(latest, nowMs) ? ABORTED : COMMITTED;
      case UNKNOWN -> OPEN;
      default -> COMMITTED;
    };
  }

  /**
   * A younger one was aborted by its writer, so it is a later one. Half allows for wrong clocks.
   */
  private static boolean mayHaveTimedOut(TransactionDescription latest, long nowMs) {
    return nowMs - latest.transactionStartTimeMs().orElse(0) > latest.transactionTimeoutMs() / 2;
  }

  private static TransactionOutcome ofOwn(TransactionDescription own) {
    return switch (own.state()) {
      case PREPARE_COMMIT, COMPLETE_COMMIT -> COMMITTED;
      case PREPARE_ABORT, COMPLETE_ABORT, PREPARE_EPOCH_FENCE, EMPTY -> ABORTED;
      default -> OPEN;
    };
  }
}
