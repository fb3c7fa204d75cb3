package dev.phaselock.api;

import dev.phaselock.jobs.graph.SerializerContract;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Marker;
import dev.phaselock.testing.Script;
import org.apache.flink.api.common.typeutils.TypeSerializer;

class BlockSerializerTest extends SerializerContract<Block> {
  @Override
  protected TypeSerializer<Block> createSerializer() {
    return new BlockSerializer();
  }

  @Override
  protected Class<Block> getTypeClass() {
    return Block.class;
  }

  @Override
  protected Block[] getTestData() {
    return new Block[] {
      Script.of(Script.tone(0, 0), n -> n).block(5, 9, new Marker(6, 2, "cue")),
      Script.of(n -> 0).end(100)
    };
  }
}
