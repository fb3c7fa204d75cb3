package dev.phaselock.jobs.graph;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ExecutionException;
import org.apache.flink.api.common.JobID;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.FileUtils;
import org.jspecify.annotations.Nullable;

/** A Flink cluster inside this JVM, which listens on 127.0.0.1 only. */
public final class EmbeddedFlink implements AutoCloseable {
  private static final String LOOPBACK = "127.0.0.1";
  private static final int SPARE_BUFFERS = 80;

  private final Configuration configuration;
  private final MiniCluster cluster;

  /** Null if the settings name a folder. By default Flink leaves one that all users share. */
  private final @Nullable Path webFolder;

  /** Starts the cluster, with settings for it and for its jobs. */
  public EmbeddedFlink(int parallelism, Configuration settings) throws Exception {
    configuration =
        new Configuration(settings)
            .set(CoreOptions.DEFAULT_PARALLELISM, parallelism)
            .set(JobManagerOptions.ADDRESS, LOOPBACK)
            .set(JobManagerOptions.BIND_HOST, LOOPBACK)
            .set(TaskManagerOptions.HOST, LOOPBACK)
            .set(TaskManagerOptions.BIND_HOST, LOOPBACK)
            .set(RestOptions.ADDRESS, LOOPBACK)
            .set(RestOptions.BIND_ADDRESS, LOOPBACK)
            .set(RestOptions.BIND_PORT, "0")
            .set(WebOptions.SUBMIT_ENABLE, false)
            .set(WebOptions.CANCEL_ENABLE, false);
    sizeNetwork(parallelism);
    webFolder =
        settings.contains(WebOptions.TMP_DIR) ? null : Files.createTempDirectory("phaselock-web-");
    if (webFolder != null) {
      configuration.set(WebOptions.TMP_DIR, webFolder.toString());
    }
    cluster =
        new MiniCluster(
            new MiniClusterConfiguration.Builder()
                .setConfiguration(configuration)
                .setNumTaskManagers(1)
                .setNumSlotsPerTaskManager(parallelism)
                .build());
    cluster.start();
  }

  /**
   * Flink's 64 MiB, all of it touched at start, is far too much for a few tasks and too little for
   * fifty: in the graph's one full shuffle, each task needs a buffer for every other.
   */
  private void sizeNetwork(int parallelism) {
    MemorySize buffer = new MemorySize(parallelism <= 32 ? 32 << 10 : 4 << 10);
    MemorySize all = buffer.multiply(parallelism * (parallelism + SPARE_BUFFERS));
    configuration
        .set(TaskManagerOptions.MEMORY_SEGMENT_SIZE, buffer)
        .set(TaskManagerOptions.NETWORK_MEMORY_MIN, all)
        .set(TaskManagerOptions.NETWORK_MEMORY_MAX, all);
  }

  /** An environment in which to build a job for this cluster. */
  public StreamExecutionEnvironment environment() {
    return new StreamExecutionEnvironment(configuration);
  }

  public JobID submit(StreamExecutionEnvironment job)
      throws ExecutionException, InterruptedException {
    return cluster.submitJob(job.getStreamGraph()).get().getJobID();
  }

  /** Waits for the job's end, and throws its failure. */
  public void await(JobID job) throws Exception {
    cluster.requestJobResult(job).get().toJobExecutionResult(getClass().getClassLoader());
  }

  public MiniCluster cluster() {
    return cluster;
  }

  @Override
  public void close() {
    cluster.closeAsync().join();
    if (webFolder != null) {
      FileUtils.deleteDirectoryQuietly(webFolder.toFile());
    }
  }
}
