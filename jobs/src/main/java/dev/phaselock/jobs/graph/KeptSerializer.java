package dev.phaselock.jobs.graph;

import dev.phaselock.dsp.signal.Saveable;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * Stores keyed state as a length and its bytes, which begin with their own version. Savepoints name
 * this class's snapshot, so neither may move.
 */
public final class KeptSerializer<T extends Saveable> extends ValueSerializer<Kept<T>> {
  private static final long serialVersionUID = 1L;

  KeptSerializer() {}

  @Override
  public void serialize(Kept<T> kept, DataOutputView out) throws IOException {
    kept.writeTo(out);
  }

  @Override
  public Kept<T> deserialize(DataInputView in) throws IOException {
    return new Kept<>(readBytes(in));
  }

  @Override
  public Kept<T> copy(Kept<T> from) {
    return from;
  }

  @Override
  public TypeSerializerSnapshot<Kept<T>> snapshotConfiguration() {
    return new Snapshot<>();
  }

  /** Public because Flink builds it by name. */
  public static final class Snapshot<T extends Saveable>
      extends SimpleTypeSerializerSnapshot<Kept<T>> {
    public Snapshot() {
      super(KeptSerializer::new);
    }
  }
}
