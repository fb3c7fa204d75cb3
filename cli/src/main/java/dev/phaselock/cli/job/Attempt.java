package dev.phaselock.cli.job;

import dev.phaselock.jobs.graph.EmbeddedFlink;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.flink.api.common.JobID;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.executiongraph.AccessExecutionVertex;
import org.apache.flink.runtime.jobmaster.JobResult;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** One submission of the job, from its start to its failure or its stop. */
final class Attempt {
  private final MiniCluster cluster;
  private final JobID id;
  private final CompletableFuture<JobResult> result;

  Attempt(EmbeddedFlink flink, StreamExecutionEnvironment job)
      throws ExecutionException, InterruptedException {
    cluster = flink.cluster();
    id = flink.submit(job);
    result = cluster.requestJobResult(id);
  }

  JobID id() {
    return id;
  }

  /** Completes when the job has ended, which without a stop is a failure. */
  CompletableFuture<JobResult> ended() {
    return result;
  }

  /** Whether every task has restored its state, and runs. */
  boolean isRunning() throws ExecutionException, InterruptedException {
    boolean any = false;
    for (AccessExecutionVertex task :
        cluster.getExecutionGraph(id).get().getAllExecutionVertices()) {
      if (task.getExecutionState() != ExecutionState.RUNNING) {
        return false;
      }
      any = true;
    }
    return any;
  }

  Throwable failure() throws InterruptedException {
    try {
      return result
          .get()
          .getSerializedThrowable()
          .map(error -> error.deserializeError(getClass().getClassLoader()))
          .orElseGet(() -> new IllegalStateException("the job ended by itself"));
    } catch (ExecutionException e) {
      return e;
    }
  }

  /** Returns once the job has ended, in whatever way. */
  void cancel() throws ExecutionException, InterruptedException {
    var unused = cluster.cancelJob(id);
    result.get();
  }

  /** Stops without flushing any recording. Empty if no savepoint could be made. */
  Optional<Path> stop(Path savepoints, Duration patience) throws InterruptedException {
    try {
      String location =
          cluster
              .stopWithSavepoint(
                  id, StateFolder.uri(savepoints), false, SavepointFormatType.CANONICAL)
              .get(patience.toSeconds(), TimeUnit.SECONDS);
      return Optional.of(savepoints.resolve(location.substring(location.lastIndexOf('/') + 1)));
    } catch (ExecutionException | TimeoutException e) {
      return Optional.empty();
    }
  }
}
