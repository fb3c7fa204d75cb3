package dev.phaselock.cli.job;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.dsp.kernel.Rehearsal;
import dev.phaselock.jobs.graph.EmbeddedFlink;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;
import org.jspecify.annotations.Nullable;

/** The job on embedded Flink, kept running until it is closed. */
public final class LiveJob implements AutoCloseable {
  private final Supervisor supervisor;
  private final CompletableFuture<Void> ended = new CompletableFuture<>();

  /**
   * Creates missing topics, and starts the job in the background.
   *
   * @param stateFolder null if the state need not outlast the job
   * @param say takes lines for the user, from any thread
   */
  public LiveJob(
      JobSettings settings, KafkaSettings kafka, @Nullable Path stateFolder, Consumer<String> say)
      throws IOException {
    Rehearsal.start();
    StateFolder state = new StateFolder(stateFolder, say);
    try {
      settings.job(kafka).createTopics();
      if (settings.resetState()) {
        state.reset();
      }
    } catch (IOException | RuntimeException e) {
      state.close();
      throw e;
    }
    supervisor = new Supervisor(settings, kafka, state, say);
    new Thread(() -> run(settings.parallelism(), state), "job").start();
  }

  /**
   * Waits until the job runs, and returns true, or until {@code stop} completes. Throws if the job
   * cannot start, as when its state was saved with other settings.
   */
  public boolean awaitStart(CompletableFuture<?> stop)
      throws ExecutionException, InterruptedException {
    CompletableFuture.anyOf(supervisor.started, ended, stop).get();
    return supervisor.started.isDone();
  }

  /** Waits until {@code stop} completes. Throws if the job fails for good before that. */
  public void await(CompletableFuture<?> stop) throws ExecutionException, InterruptedException {
    CompletableFuture.anyOf(ended, stop).get();
  }

  /** One line, such as {@code Subjects: 2, samples: 15,000, delay: 9 ms}. */
  public String status() {
    return supervisor.status();
  }

  /** Stops with a savepoint. */
  @Override
  public void close() {
    supervisor.stop.complete(null);
    ended.exceptionally(reportedByAwait -> null).join();
  }

  private void run(int parallelism, StateFolder state) {
    try {
      try (state;
          EmbeddedFlink flink = new EmbeddedFlink(parallelism, flinkSettings(state))) {
        supervisor.run(flink);
      }
      ended.complete(null);
    } catch (Exception | Error e) {
      ended.completeExceptionally(e);
    }
  }

  private static Configuration flinkSettings(StateFolder state) {
    String scratch = state.scratch().toAbsolutePath().toString();
    Configuration settings =
        new Configuration()
            .set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, StateFolder.uri(state.checkpoints()))
            .set(CheckpointingOptions.MAX_RETAINED_CHECKPOINTS, StateFolder.KEPT)
            .set(
                CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
                ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION)
            // A checkpoint that is one file is whole or absent, and can be moved.
            .set(CheckpointingOptions.FS_SMALL_FILE_THRESHOLD, MemorySize.ofMebiBytes(1))
            .set(RestartStrategyOptions.RESTART_STRATEGY, "none")
            // A task that waits for Kafka is slow to cancel, which must not end the JVM.
            .set(TaskManagerOptions.TASK_CANCELLATION_TIMEOUT, Duration.ZERO)
            .set(TaskManagerOptions.TASK_CANCELLATION_INTERVAL, Duration.ofSeconds(1));
    // Flink cuts this setting at each of these marks.
    if (!scratch.contains(",") && !scratch.contains(File.pathSeparator)) {
      settings.set(CoreOptions.TMP_DIRS, scratch).set(WebOptions.TMP_DIR, scratch);
    }
    settings.setString("metrics.reporter.status.factory.class", JobMeter.class.getName());
    return settings;
  }
}
