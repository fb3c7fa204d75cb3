package dev.phaselock.jobs.graph;

import dev.phaselock.schemas.BlockCodec;
import dev.phaselock.schemas.MalformedRecordException;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.types.StringValue;
import org.jspecify.annotations.Nullable;

/** Carries blocks across the shuffle. Checkpoints are aligned, so these bytes are never stored. */
public final class InboundSerializer extends ValueSerializer<Inbound> {
  private static final long serialVersionUID = 1L;

  @Override
  public void serialize(Inbound inbound, DataOutputView out) throws IOException {
    StringValue.writeString(inbound.key(), out);
    out.writeBoolean(inbound instanceof Inbound.Raw);
    if (inbound instanceof Inbound.Raw raw) {
      StringValue.writeString(raw.origin().topic(), out);
      out.writeInt(raw.origin().partition());
      out.writeLong(raw.origin().offset());
      writeOptional(raw.kafkaKey(), out);
      writeOptional(raw.fingerprint(), out);
      writeOptional(raw.value(), out);
    } else {
      writeBytes(new BlockCodec().encode(((Inbound.Decoded) inbound).block()), out);
    }
  }

  @Override
  public Inbound deserialize(DataInputView in) throws IOException {
    String key = StringValue.readString(in);
    if (in.readBoolean()) {
      Inbound.Origin origin =
          new Inbound.Origin(StringValue.readString(in), in.readInt(), in.readLong());
      return new Inbound.Raw(key, origin, readOptional(in), readOptional(in), readOptional(in));
    }
    try {
      return new Inbound.Decoded(key, new BlockCodec().decode(readBytes(in)));
    } catch (MalformedRecordException e) {
      throw new IOException(e);
    }
  }

  private static void writeOptional(byte @Nullable [] bytes, DataOutputView out)
      throws IOException {
    out.writeBoolean(bytes != null);
    if (bytes != null) {
      writeBytes(bytes, out);
    }
  }

  private static byte @Nullable [] readOptional(DataInputView in) throws IOException {
    return in.readBoolean() ? readBytes(in) : null;
  }

  @Override
  public TypeSerializerSnapshot<Inbound> snapshotConfiguration() {
    return new Snapshot();
  }

  /** Public because Flink builds it by name. */
  public static final class Snapshot extends SimpleTypeSerializerSnapshot<Inbound> {
    public Snapshot() {
      super(InboundSerializer::new);
    }
  }
}
