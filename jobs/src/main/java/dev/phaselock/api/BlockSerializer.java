package dev.phaselock.api;

import dev.phaselock.jobs.graph.ValueSerializer;
import dev.phaselock.jobs.graph.ValueType;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.BlockCodec;
import dev.phaselock.schemas.MalformedRecordException;
import java.io.IOException;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Carries and stores a block as the plain Avro binary of the samples topic. */
final class BlockSerializer extends ValueSerializer<Block> {
  static final TypeInformation<Block> TYPE = new ValueType<>(Block.class, new BlockSerializer());

  private static final long serialVersionUID = 1L;

  @Override
  public void serialize(Block block, DataOutputView out) throws IOException {
    writeBytes(new BlockCodec().encode(block), out);
  }

  @Override
  public Block deserialize(DataInputView in) throws IOException {
    try {
      return new BlockCodec().decode(readBytes(in));
    } catch (MalformedRecordException e) {
      throw new IOException("a block breaks the limits of the samples topic: " + e.getMessage(), e);
    }
  }

  @Override
  public TypeSerializerSnapshot<Block> snapshotConfiguration() {
    return new Snapshot();
  }

  /** Public because Flink builds it by name. Savepoints name it, so it must not move. */
  public static final class Snapshot extends SimpleTypeSerializerSnapshot<Block> {
    public Snapshot() {
      super(BlockSerializer::new);
    }
  }
}
