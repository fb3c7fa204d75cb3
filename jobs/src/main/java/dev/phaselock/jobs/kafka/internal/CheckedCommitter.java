package dev.phaselock.jobs.kafka.internal;

import dev.phaselock.bridge.publish.KafkaSettings;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.errors.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Asks the broker what became of a transaction whose commit failed. Flink's committer only logs one
 * that timed out, whose results are lost, and fails for good on one that the broker has forgotten.
 */
record CheckedCommitter(
    KafkaSettings kafka, ResultSink.Abort abort, Committer<KafkaCommittable> committer)
    implements Committer<KafkaCommittable> {
  private static final Logger LOG = LoggerFactory.getLogger(CheckedCommitter.class);

  @Override
  public void commit(Collection<CommitRequest<KafkaCommittable>> requests)
      throws IOException, InterruptedException {
    for (CommitRequest<KafkaCommittable> request : requests) {
      committer.commit(List.of(new Checked(kafka, abort, request)));
    }
  }

  @Override
  public void close() throws Exception {
    committer.close();
  }

  private record Checked(
      KafkaSettings kafka, ResultSink.Abort abort, CommitRequest<KafkaCommittable> request)
      implements CommitRequest<KafkaCommittable> {
    @Override
    public void signalFailedWithKnownReason(Throwable failure) {
      signalFailedWithUnknownReason(failure);
    }

    @Override
    public void signalFailedWithUnknownReason(Throwable failure) {
      String id = getCommittable().getTransactionalId();
      Optional<TransactionState> state;
      try (JobAdminClient admin = new JobAdminClient(kafka)) {
        state = admin.transaction(id);
      }
      if (state.isEmpty()) {
        LOG.warn("The broker no longer knows transaction {}, which is taken as committed", id);
        signalAlreadyCommitted();
        return;
      }
      switch (state.get()) {
        case PREPARE_COMMIT, COMPLETE_COMMIT -> signalAlreadyCommitted();
        case PREPARE_ABORT, COMPLETE_ABORT, PREPARE_EPOCH_FENCE, EMPTY -> throw abort.of(id);
        default -> request.signalFailedWithUnknownReason(failure);
      }
    }

    /** A restart commits again from the checkpoint, and does not hold up the task meanwhile. */
    @Override
    public void retryLater() {
      request.signalFailedWithUnknownReason(new TimeoutException("a commit was not answered"));
    }

    @Override
    public KafkaCommittable getCommittable() {
      return request.getCommittable();
    }

    @Override
    public int getNumberOfRetries() {
      return request.getNumberOfRetries();
    }

    @Override
    public void updateAndRetryLater(KafkaCommittable committable) {
      request.updateAndRetryLater(committable);
    }

    @Override
    public void signalAlreadyCommitted() {
      request.signalAlreadyCommitted();
    }
  }
}
