package dev.phaselock.jobs.kafka.internal;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.kafka.common.errors.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Asks the broker what became of a transaction whose commit failed. Flink's committer only logs one
 * that timed out, whose results are lost, and fails for good on one that the broker has forgotten.
 */
record CheckedCommitter(ResultSink sink, Committer<KafkaCommittable> committer)
    implements Committer<KafkaCommittable> {
  private static final Logger LOG = LoggerFactory.getLogger(CheckedCommitter.class);

  @Override
  public void commit(Collection<CommitRequest<KafkaCommittable>> requests)
      throws IOException, InterruptedException {
    for (CommitRequest<KafkaCommittable> request : requests) {
      committer.commit(List.of(new Checked(sink, request)));
    }
  }

  @Override
  public void close() throws Exception {
    committer.close();
  }

  private record Checked(ResultSink sink, CommitRequest<KafkaCommittable> request)
      implements CommitRequest<KafkaCommittable> {
    @Override
    public void signalFailedWithKnownReason(Throwable failure) {
      signalFailedWithUnknownReason(failure);
    }

    @Override
    public void signalFailedWithUnknownReason(Throwable failure) {
      String id = getCommittable().getTransactionalId();
      switch (TransactionOutcome.ask(sink.kafka(), getCommittable(), sink.isPooled(id))) {
        case COMMITTED -> signalAlreadyCommitted();
        case FORGOTTEN -> {
          LOG.warn("The broker no longer knows transaction {}, which is taken as committed", id);
          signalAlreadyCommitted();
        }
        case ABORTED -> throw sink.abort().of(id);
        case OPEN -> request.signalFailedWithUnknownReason(failure);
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
