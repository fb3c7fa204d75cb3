package dev.phaselock.api;

import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.ArrayDeque;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.jspecify.annotations.Nullable;

/** Gives each reader the next split when it asks. */
final class FileEnumerator implements SplitEnumerator<FileSplit, List<FileSplit>> {
  private final SplitEnumeratorContext<FileSplit> context;
  private final ArrayDeque<FileSplit> waiting;

  FileEnumerator(SplitEnumeratorContext<FileSplit> context, List<FileSplit> splits) {
    this.context = context;
    waiting = new ArrayDeque<>(splits);
  }

  @Override
  public void handleSplitRequest(int subtask, @Nullable String host) {
    if (!context.registeredReaders().containsKey(subtask)) {
      return;
    }
    if (waiting.isEmpty()) {
      context.signalNoMoreSplits(subtask);
    } else {
      context.assignSplit(waiting.remove(), subtask);
    }
  }

  @Override
  public void addSplitsBack(List<FileSplit> splits, int subtask) {
    splits.forEach(waiting::addFirst);
  }

  @Override
  public List<FileSplit> snapshotState(long checkpoint) {
    return List.copyOf(waiting);
  }

  @Override
  public void start() {}

  @Override
  public void addReader(int subtask) {}

  @Override
  public void close() {}

  /** The bytes begin with their own version. */
  static final class Serializer implements SimpleVersionedSerializer<List<FileSplit>> {
    @Override
    public int getVersion() {
      return 1;
    }

    @Override
    public byte[] serialize(List<FileSplit> splits) {
      StateWriter out = new StateWriter();
      out.putInt(splits.size());
      splits.forEach(split -> split.save(out));
      return out.toBytes();
    }

    @Override
    public List<FileSplit> deserialize(int version, byte[] bytes) {
      StateReader in = new StateReader(bytes);
      return IntStream.range(0, in.getInt()).mapToObj(unused -> FileSplit.restore(in)).toList();
    }
  }
}
