package dev.phaselock.api;

import dev.phaselock.jobs.graph.Inbound;
import dev.phaselock.jobs.graph.Input;
import dev.phaselock.jobs.graph.InputWatch;
import dev.phaselock.jobs.graph.ValueType;
import dev.phaselock.jobs.graph.internal.CircleKeys;
import dev.phaselock.jobs.groups.Roster;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.BlockCodec;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/**
 * A caller's own blocks as the graph's input. One that breaks the stated limits becomes a dead
 * letter.
 */
record StreamInput(DataStream<Block> blocks, Roster roster, String uidPrefix) implements Input {
  @Override
  public KeyedStream<Inbound, String> open(StreamExecutionEnvironment env) {
    // At another parallelism, Flink would deal a recording's blocks out in turn, and they would
    // overtake each other.
    SingleOutputStreamOperator<Inbound> keyed =
        blocks.map(new Encoder(roster), ValueType.INBOUND).name("keys").uid(uidPrefix + "keys");
    keyed
        .getTransformation()
        .setParallelism(
            blocks.getParallelism(), blocks.getTransformation().isParallelismConfigured());
    return keyed.keyBy(Inbound::key, Types.STRING);
  }

  @Override
  public InputWatch.Starter watch() {
    return TrafficWatch::new;
  }

  @Override
  public boolean limitsRecordings() {
    return true;
  }

  @Override
  public boolean flushesAtEnd() {
    return true;
  }

  private static final class Encoder implements MapFunction<Block, Inbound> {
    private static final long serialVersionUID = 1L;

    private final CircleKeys keys;
    private transient @Nullable BlockCodec codec;
    private transient long count;

    Encoder(Roster roster) {
      keys = new CircleKeys(roster);
    }

    @Override
    public Inbound map(Block block) {
      codec = codec == null ? new BlockCodec() : codec;
      return keys.map(
          Inbound.Raw.of(
              new Inbound.Origin("blocks", 0, count++), null, null, codec.encode(block)));
    }
  }
}
