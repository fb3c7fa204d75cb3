package dev.phaselock.jobs.kafka.internal;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.internal.PrivateFields;
import dev.phaselock.jobs.output.Result;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.connector.kafka.sink.KafkaWriterState;
import org.apache.flink.connector.kafka.sink.TwoPhaseCommittingStatefulSink.PrecommittingStatefulSinkWriter;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Flink's writer, which also aborts the transactions that a killed job of another release or
 * delivery mode left open. Each would hold up every {@code read_committed} consumer until it timed
 * out.
 */
final class TransactionAbortingWriter
    implements PrecommittingStatefulSinkWriter<Result, KafkaWriterState, KafkaCommittable> {
  private static final Logger LOG = LoggerFactory.getLogger(TransactionAbortingWriter.class);

  private final PrecommittingStatefulSinkWriter<Result, KafkaWriterState, KafkaCommittable> writer;

  /** Null on all tasks but one, and there once the sweep has begun. */
  private @Nullable ResultSink unswept;

  TransactionAbortingWriter(
      PrecommittingStatefulSinkWriter<Result, KafkaWriterState, KafkaCommittable> writer,
      @Nullable ResultSink unswept) {
    this.writer = writer;
    this.unswept = unswept;
    closeAdminClient(writer);
  }

  /** Connector 5.0.0 makes one to list transactions at its start, and leaves its thread running. */
  private static void closeAdminClient(Object writer) {
    PrivateFields.read(writer, "adminClient")
        .ifPresent(admin -> ((Admin) admin).close(Duration.ZERO));
  }

  @Override
  public void write(Result result, Context context) throws IOException, InterruptedException {
    writer.write(result, context);
  }

  @Override
  public void flush(boolean endOfInput) throws IOException, InterruptedException {
    writer.flush(endOfInput);
  }

  @Override
  public Collection<KafkaCommittable> prepareCommit() throws IOException, InterruptedException {
    return writer.prepareCommit();
  }

  /** No checkpoint starts before every task has committed the transactions in its state. */
  @Override
  public List<KafkaWriterState> snapshotState(long checkpointId) throws IOException {
    ResultSink sink = unswept;
    if (sink != null) {
      unswept = null;
      Thread thread = new Thread(() -> sweep(sink), "transaction sweep");
      thread.setDaemon(true);
      thread.start();
    }
    return writer.snapshotState(checkpointId);
  }

  private static void sweep(ResultSink sink) {
    try (JobAdminClient admin = new JobAdminClient(sink.kafka())) {
      admin.abort(admin.openTransactions().stream().filter(sink::isLeftover).toList());
    } catch (InputException e) {
      LOG.warn("An earlier job's transactions stay open until they time out: {}", e.getMessage());
    }
  }

  @Override
  public void close() throws Exception {
    writer.close();
  }
}
