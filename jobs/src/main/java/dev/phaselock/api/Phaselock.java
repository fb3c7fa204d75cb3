package dev.phaselock.api;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.file.RecordingFiles;
import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.graph.Input;
import dev.phaselock.jobs.graph.Topology;
import dev.phaselock.jobs.groups.GroupsFeature;
import dev.phaselock.jobs.groups.Roster;
import dev.phaselock.jobs.kafka.internal.KafkaInput;
import dev.phaselock.schemas.Block;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * Adds Phaselock's operators to a Flink job: blocks of samples go in, and one typed stream comes
 * out for each feature.
 *
 * <pre>{@code
 * DataStream<Block> blocks = Phaselock.files(env, Path.of("recordings"));
 * Analysis analysis = Phaselock.analyze(blocks, Config.read(Path.of("lab.yaml")));
 * analysis.phase().print();
 * analysis.events().print();
 * }</pre>
 *
 * <p>No setting of the environment is changed. The results are the same on any state backend, at
 * any parallelism up to 720, and after a restore. The recordings in progress stay on the heap on
 * every backend.
 */
public final class Phaselock {
  /**
   * How an analysis takes its place in a job.
   *
   * @param uidPrefix starts its operators' uids. Two analyses in one job need different ones.
   * @param reconfigure whether it resumes from state that other settings have saved. Unchanged
   *     sections then go on, and changed ones start again with an event.
   */
  public record Options(String uidPrefix, boolean reconfigure) {
    public static final Options DEFAULT = new Options("", false);

    public Options withUidPrefix(String prefix) {
      return new Options(prefix, reconfigure);
    }

    public Options withReconfigure(boolean allowed) {
      return new Options(uidPrefix, allowed);
    }
  }

  private Phaselock() {}

  /**
   * The recordings in a file, a folder or a BIDS root, read as {@code phaselock run} reads them.
   */
  public static DataStream<Block> files(StreamExecutionEnvironment env, Path path) {
    return files(env, List.of(path), ReadOptions.NONE);
  }

  /** The same for a path that is given as text. */
  public static DataStream<Block> files(StreamExecutionEnvironment env, String path) {
    return files(env, Path.of(path));
  }

  /**
   * The same for several paths, with the choices that {@code run} takes as flags. Every task must
   * find the files at the same paths. A restored job goes on where it had read.
   *
   * @throws InputException if a path holds no recording, or two files are the same recording
   */
  public static DataStream<Block> files(
      StreamExecutionEnvironment env, List<Path> paths, ReadOptions options) {
    RecordingFiles.Found found = RecordingFiles.find(paths, options);
    if (!found.problems().isEmpty()) {
      throw new InputException(String.join("\n", found.problems()));
    }
    return new SourceBlocks(env, config -> new FileInput(found.files(), config));
  }

  /**
   * The samples topic of a broker without security, such as {@code 127.0.0.1:9092}, from its
   * earliest record on.
   */
  public static DataStream<Block> kafka(StreamExecutionEnvironment env, String bootstrapServers) {
    return kafka(env, KafkaSettings.of(bootstrapServers));
  }

  /**
   * The samples topic, from its earliest record on. Silence is noticed only if the job takes
   * checkpoints. Unless the client's properties name a {@code group.id}, the job publishes its
   * progress under a consumer group of its own.
   */
  public static DataStream<Block> kafka(StreamExecutionEnvironment env, KafkaSettings kafka) {
    String group = kafka.topicPrefix() + ".phaselock-" + UUID.randomUUID();
    return new SourceBlocks(
        env,
        config ->
            new KafkaInput(
                kafka,
                group,
                KafkaInput.Span.ALL,
                false,
                GroupsFeature.roster(config.parse()),
                Duration.ZERO));
  }

  /** The blocks of an input that keys its own stream, and knows when it is silent. */
  public static DataStream<Block> blocks(StreamExecutionEnvironment env, Input input) {
    return new SourceBlocks(env, config -> input);
  }

  /** The type for a stream of blocks that you make yourself. It needs no Kryo. */
  public static TypeInformation<Block> blockType() {
    return BlockSerializer.TYPE;
  }

  /**
   * Runs a configuration on blocks.
   *
   * <p>Each recording's blocks must come in order, so do not rebalance the stream. The members of a
   * group must stay within {@code max-skew} of each other. A stream that comes straight from {@link
   * #files} or {@link #kafka} is read in step for that purpose.
   *
   * @throws SettingsException if the configuration is wrong, with its line and the remedy
   */
  public static Analysis analyze(DataStream<Block> blocks, Config config) {
    return analyze(blocks, config, Options.DEFAULT);
  }

  /** The same, with options. */
  public static Analysis analyze(DataStream<Block> blocks, Config config, Options options) {
    StreamExecutionEnvironment env = blocks.getExecutionEnvironment();
    if (env.getConfiguration().get(ExecutionOptions.RUNTIME_MODE)
        != RuntimeExecutionMode.STREAMING) {
      throw new SettingsException(
          "batch execution would sort each recording's blocks out of order; set execution.runtime-mode to STREAMING, which also ends with its input");
    }
    Roster roster = GroupsFeature.roster(config.parse());
    Input input =
        blocks instanceof SourceBlocks source
            ? source.input(config, options.uidPrefix())
            : new StreamInput(blocks, roster, options.uidPrefix());
    return new Analysis(
        Topology.add(env, config, input, options.uidPrefix(), options.reconfigure()));
  }
}
