package dev.phaselock.api;

import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.graph.Inbound;
import dev.phaselock.jobs.replay.internal.ReplayUnit;
import org.apache.flink.api.connector.source.SourceSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;

/**
 * One file, or the files of a group, and how far they have been read.
 *
 * @param splitId the key of the first recording
 */
record FileSplit(String splitId, long blocksRead) implements SourceSplit {
  static String idOf(ReplayUnit unit) {
    RecordingFile first = unit.files().get(0);
    return Inbound.keyOf(first.subject(), first.recording());
  }

  void save(StateWriter out) {
    out.putString(splitId);
    out.putLong(blocksRead);
  }

  static FileSplit restore(StateReader in) {
    return new FileSplit(in.getString(), in.getLong());
  }

  /** The bytes begin with their own version. */
  static final class Serializer implements SimpleVersionedSerializer<FileSplit> {
    @Override
    public int getVersion() {
      return 1;
    }

    @Override
    public byte[] serialize(FileSplit split) {
      StateWriter out = new StateWriter();
      split.save(out);
      return out.toBytes();
    }

    @Override
    public FileSplit deserialize(int version, byte[] bytes) {
      return restore(new StateReader(bytes));
    }
  }
}
