package dev.phaselock.jobs.graph;

import dev.phaselock.dsp.signal.Saveable;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * Stores keyed state as a length and its bytes, which begin with their own version. Savepoints name
 * this class's snapshot, so neither may move.
 */
public final class KeptSerializer<T extends Saveable> extends ValueSerializer<Kept<T>> {
  private static final long serialVersionUID = 1L;

  private final transient @Nullable CheckpointPace pace;

  KeptSerializer() {
    this(null);
  }

  KeptSerializer(@Nullable CheckpointPace pace) {
    this.pace = pace;
  }

  @Override
  public boolean isImmutableType() {
    return false;
  }

  @Override
  public Kept<T> copy(Kept<T> from) {
    return from.handOver();
  }

  @Override
  public void serialize(Kept<T> kept, DataOutputView out) throws IOException {
    long startNs = System.nanoTime();
    kept.writeTo(out);
    // A job that is stopping takes no blocks, so its savepoint is written at full speed.
    if (pace != null && kept.isSuperseded()) {
      pace.restAfter(System.nanoTime() - startNs);
    }
  }

  @Override
  public Kept<T> deserialize(DataInputView in) throws IOException {
    return new Kept<>(readBytes(in));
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
