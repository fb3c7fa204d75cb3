package dev.phaselock.jobs.graph;

import dev.phaselock.jobs.output.Result;
import dev.phaselock.jobs.output.ResultTypes;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Carries results to a sink that is not chained to their operator. */
public final class ResultSerializer extends ValueSerializer<Result> {
  private static final long serialVersionUID = 1L;

  @Override
  public void serialize(Result result, DataOutputView out) throws IOException {
    out.writeUTF(result.type().label());
    out.writeUTF(result.owner().name());
    out.writeUTF(result.owner().recording());
    out.writeLong(result.order());
    out.writeBoolean(result.last());
    writeBytes(result.value(), out);
  }

  @Override
  public Result deserialize(DataInputView in) throws IOException {
    return new Result(
        ResultTypes.named(in.readUTF()),
        new Result.Owner(in.readUTF(), in.readUTF()),
        in.readLong(),
        in.readBoolean(),
        readBytes(in));
  }

  @Override
  public TypeSerializerSnapshot<Result> snapshotConfiguration() {
    return new Snapshot();
  }

  /** Public because Flink builds it by name. */
  public static final class Snapshot extends SimpleTypeSerializerSnapshot<Result> {
    public Snapshot() {
      super(ResultSerializer::new);
    }
  }
}
