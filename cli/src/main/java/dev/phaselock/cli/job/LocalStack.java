package dev.phaselock.cli.job;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.cli.broker.DiskPolicy;
import dev.phaselock.cli.broker.EmbeddedBroker;
import dev.phaselock.cli.record.Recorder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A broker and the job in this process, with their data in one folder. */
public final class LocalStack implements AutoCloseable {
  private final EmbeddedBroker broker;
  private final KafkaSettings kafka;
  private final LiveJob job;
  private volatile @Nullable Recorder recorder;

  /**
   * Returns once the topics exist. The job starts in the background, and misses nothing.
   *
   * @param port 0 for any that is free
   * @param client gives the settings for the broker's address, as {@link KafkaSettings#of} does
   * @param say takes lines for the user, from any thread
   */
  public LocalStack(
      Path data,
      int port,
      Function<String, KafkaSettings> client,
      JobSettings settings,
      Consumer<String> say)
      throws IOException {
    this(data, port, new DiskPolicy(DiskPolicy.UNLIMITED, say), client, settings, say);
  }

  LocalStack(
      Path data,
      int port,
      DiskPolicy disk,
      Function<String, KafkaSettings> client,
      JobSettings settings,
      Consumer<String> say)
      throws IOException {
    broker = new EmbeddedBroker(data.resolve("kafka"), port, disk);
    try {
      kafka = client.apply(broker.address());
      job = new LiveJob(settings, kafka, data.resolve("state"), say);
    } catch (IOException | RuntimeException e) {
      broker.close();
      throw e;
    }
  }

  /** Archives the topics from their start, until the job has sent its last results. */
  void record(Path archive, Consumer<String> say) throws IOException {
    recorder = Recorder.start(kafka, archive, "--record", Recorder.DEFAULT_ROLL, say);
  }

  /** The job's status line, and the archive's if there is one. */
  String status() {
    Recorder archiving = recorder;
    return job.status() + (archiving == null ? "" : "; " + archiving.status());
  }

  public KafkaSettings kafka() {
    return kafka;
  }

  public LiveJob job() {
    return job;
  }

  @Override
  public void close() {
    try (broker;
        Recorder unused = recorder) {
      job.close();
    }
  }
}
