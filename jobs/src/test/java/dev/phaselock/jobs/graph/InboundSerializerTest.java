package dev.phaselock.jobs.graph;

import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.BlockCodec;
import dev.phaselock.schemas.Marker;
import dev.phaselock.testing.Script;
import org.apache.flink.api.common.typeutils.TypeSerializer;

class InboundSerializerTest extends SerializerContract<Inbound> {
  @Override
  protected TypeSerializer<Inbound> createSerializer() {
    return new InboundSerializer();
  }

  @Override
  protected Class<Inbound> getTypeClass() {
    return Inbound.class;
  }

  @Override
  protected Inbound[] getTestData() {
    Inbound.Origin origin = new Inbound.Origin("eeg.samples", 1, 7);
    Block block = Script.of(Script.tone(0, 0), n -> n).block(5, 9, new Marker(6, 2, "cue"));
    return new Inbound[] {
      Inbound.Decoded.of(block),
      Inbound.Raw.of(origin, new byte[] {1}, new byte[8], new BlockCodec().encode(block)),
      Inbound.Raw.of(origin, null, null, null),
      new Inbound.Lost(origin, 3),
      new Inbound.Truncated(origin, 4, 5),
      new Inbound.Unreadable("a.edf", "it is empty")
    };
  }
}
