package dev.phaselock.api;

import dev.phaselock.jobs.graph.ValueSerializer;
import dev.phaselock.jobs.output.ResultTypes;
import dev.phaselock.schemas.MalformedRecordException;
import dev.phaselock.schemas.RecordCodec;
import java.io.IOException;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSchemaCompatibility;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * Carries and stores a result record as plain Avro binary. A schema grows only at its end, so the
 * records in a caller's own state are still read after an upgrade.
 */
final class RecordSerializer<R extends SpecificRecord> extends ValueSerializer<R> {
  private static final long serialVersionUID = 1L;

  private final Class<R> records;
  private transient @Nullable RecordCodec codec;

  RecordSerializer(Class<R> records) {
    this.records = records;
  }

  @Override
  public boolean isImmutableType() {
    return false;
  }

  @Override
  public RecordSerializer<R> duplicate() {
    return new RecordSerializer<>(records);
  }

  @Override
  public R createInstance() {
    return ResultTypes.<R>of(records).topic().newRecord();
  }

  @Override
  public R copy(R from) {
    try {
      return codec().decode(codec().encode(from), createInstance());
    } catch (MalformedRecordException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void serialize(R record, DataOutputView out) throws IOException {
    writeBytes(codec().encode(record), out);
  }

  @Override
  public R deserialize(DataInputView in) throws IOException {
    try {
      return codec().decode(readBytes(in), createInstance());
    } catch (MalformedRecordException e) {
      throw new IOException(e);
    }
  }

  private RecordCodec codec() {
    codec = codec == null ? new RecordCodec() : codec;
    return codec;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RecordSerializer<?> that && records.equals(that.records);
  }

  @Override
  public int hashCode() {
    return records.getName().hashCode();
  }

  @Override
  public TypeSerializerSnapshot<R> snapshotConfiguration() {
    return new Snapshot<>(ResultTypes.of(records).label());
  }

  /** Public because Flink builds it by name. Savepoints name it, so it must not move. */
  public static final class Snapshot<R extends SpecificRecord>
      implements TypeSerializerSnapshot<R> {
    private String label;

    public Snapshot() {
      this("");
    }

    private Snapshot(String label) {
      this.label = label;
    }

    @Override
    public int getCurrentVersion() {
      return 1;
    }

    @Override
    public void writeSnapshot(DataOutputView out) throws IOException {
      out.writeUTF(label);
    }

    @Override
    public void readSnapshot(int version, DataInputView in, ClassLoader loader) throws IOException {
      label = in.readUTF();
    }

    @Override
    @SuppressWarnings("unchecked") // The label was written for this class of records.
    public TypeSerializer<R> restoreSerializer() {
      return new RecordSerializer<>(
          (Class<R>) ResultTypes.named(label).topic().newRecord().getClass());
    }

    @Override
    public TypeSerializerSchemaCompatibility<R> resolveSchemaCompatibility(
        TypeSerializerSnapshot<R> earlier) {
      return earlier instanceof Snapshot<R> that && label.equals(that.label)
          ? TypeSerializerSchemaCompatibility.compatibleAsIs()
          : TypeSerializerSchemaCompatibility.incompatible();
    }
  }
}
