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

/** Carries blocks across the shuffle. A caller's unaligned checkpoints store these bytes. */
public final class InboundSerializer extends ValueSerializer<Inbound> {
  private static final long serialVersionUID = 1L;
  private static final byte DECODED = 0;
  private static final byte RAW = 1;
  private static final byte LOST = 2;
  private static final byte UNREADABLE = 3;
  private static final byte TRUNCATED = 4;

  @Override
  public void serialize(Inbound inbound, DataOutputView out) throws IOException {
    StringValue.writeString(inbound.key(), out);
    if (inbound instanceof Inbound.Raw raw) {
      out.writeByte(RAW);
      writeOrigin(raw.origin(), out);
      writeOptional(raw.kafkaKey(), out);
      writeOptional(raw.fingerprint(), out);
      writeOptional(raw.value(), out);
    } else if (inbound instanceof Inbound.Lost lost) {
      out.writeByte(LOST);
      writeOrigin(lost.origin(), out);
      out.writeLong(lost.records());
    } else if (inbound instanceof Inbound.Truncated cut) {
      out.writeByte(TRUNCATED);
      writeOrigin(cut.origin(), out);
      out.writeLong(cut.records());
      out.writeLong(cut.timeUs());
    } else if (inbound instanceof Inbound.Unreadable file) {
      out.writeByte(UNREADABLE);
      StringValue.writeString(file.path(), out);
      StringValue.writeString(file.reason(), out);
    } else {
      out.writeByte(DECODED);
      writeBytes(new BlockCodec().encode(((Inbound.Decoded) inbound).block()), out);
    }
  }

  @Override
  public Inbound deserialize(DataInputView in) throws IOException {
    String key = StringValue.readString(in);
    byte kind = in.readByte();
    if (kind == RAW) {
      return new Inbound.Raw(
          key, readOrigin(in), readOptional(in), readOptional(in), readOptional(in));
    }
    if (kind == UNREADABLE) {
      return new Inbound.Unreadable(StringValue.readString(in), StringValue.readString(in));
    }
    if (kind == TRUNCATED) {
      return new Inbound.Truncated(readOrigin(in), in.readLong(), in.readLong());
    }
    if (kind == LOST) {
      return new Inbound.Lost(readOrigin(in), in.readLong());
    }
    try {
      return new Inbound.Decoded(key, new BlockCodec().decode(readBytes(in)));
    } catch (MalformedRecordException e) {
      throw new IOException(e);
    }
  }

  private static void writeOrigin(Inbound.Origin origin, DataOutputView out) throws IOException {
    StringValue.writeString(origin.topic(), out);
    out.writeInt(origin.partition());
    out.writeLong(origin.offset());
  }

  private static Inbound.Origin readOrigin(DataInputView in) throws IOException {
    return new Inbound.Origin(StringValue.readString(in), in.readInt(), in.readLong());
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
