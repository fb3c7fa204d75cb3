package dev.phaselock.api;

import dev.phaselock.bridge.text.Yaml;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.graph.Inbound;
import dev.phaselock.jobs.graph.Input;
import dev.phaselock.jobs.graph.InputWatch;
import dev.phaselock.jobs.graph.Topology;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.BlockCodec;
import dev.phaselock.schemas.MalformedRecordException;
import java.time.Duration;
import java.util.function.Function;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The blocks of one of Phaselock's own sources. An analysis that is given this very stream opens
 * the source for its configuration: it reads groups in step, decodes each record once, and tells an
 * outage from silence. Any other operator gets plain blocks from a source of their own.
 */
final class SourceBlocks extends DataStream<Block> {
  private static final Logger LOG = LoggerFactory.getLogger(SourceBlocks.class);

  private final Function<Config, Input> inputs;

  SourceBlocks(StreamExecutionEnvironment env, Function<Config, Input> inputs) {
    super(env, plain(env, inputs.apply(Config.of(new Yaml("no configuration", "{}")))));
    this.inputs = inputs;
  }

  Input input(Config config, String uidPrefix) {
    return new Prefixed(inputs.apply(config), uidPrefix);
  }

  /** It is built in another environment, so that it joins the caller's job only if it is used. */
  private static Transformation<Block> plain(StreamExecutionEnvironment env, Input input) {
    StreamExecutionEnvironment apart = new StreamExecutionEnvironment(new Configuration());
    if (env.getParallelism() > 0) {
      apart.setParallelism(env.getParallelism());
    }
    return new Prefixed(input, "blocks-")
        .open(apart)
        .flatMap(new BlockDecoder(), BlockSerializer.TYPE)
        .setMaxParallelism(Topology.MAX_PARALLELISM)
        .name("blocks")
        .getTransformation();
  }

  private record Prefixed(Input input, String uidPrefix) implements Input {
    @Override
    public KeyedStream<Inbound, String> open(StreamExecutionEnvironment env) {
      KeyedStream<Inbound, String> stream = input.open(env);
      for (Transformation<?> step : stream.getTransformation().getTransitivePredecessors()) {
        if (step.getUid() != null) {
          step.setUid(uidPrefix + step.getUid());
        }
      }
      return stream;
    }

    @Override
    public InputWatch.Starter watch() {
      return input.watch();
    }

    @Override
    public Duration checkpointPatience() {
      return input.checkpointPatience();
    }

    @Override
    public boolean limitsRecordings() {
      return input.limitsRecordings();
    }

    @Override
    public boolean flushesAtEnd() {
      return input.flushesAtEnd();
    }
  }

  private static final class BlockDecoder implements FlatMapFunction<Inbound, Block> {
    private static final long serialVersionUID = 1L;

    @Override
    public void flatMap(Inbound inbound, org.apache.flink.util.Collector<Block> out) {
      try {
        out.collect(inbound.block(new BlockCodec()));
      } catch (MalformedRecordException e) {
        LOG.error("An input was left out: {}", e.getMessage());
      }
    }
  }
}
