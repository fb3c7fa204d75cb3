package dev.phaselock.jobs.replay;

import dev.phaselock.jobs.graph.Inbound;
import java.util.List;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SourceSplit;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.jspecify.annotations.Nullable;

/**
 * The Flink source whose readers share a playlist. It has no splits and takes no checkpoints: a
 * replay resumes from its finished recordings instead.
 */
record ReplaySource(Local<Playlist> playlist) implements Source<Inbound, SourceSplit, Boolean> {
  @Override
  public Boundedness getBoundedness() {
    return Boundedness.BOUNDED;
  }

  @Override
  public SourceReader<Inbound, SourceSplit> createReader(SourceReaderContext context) {
    return new ReplayReader(
        playlist.get(), context.getIndexOfSubtask(), context.currentParallelism());
  }

  @Override
  public SplitEnumerator<SourceSplit, Boolean> createEnumerator(
      SplitEnumeratorContext<SourceSplit> context) {
    return new NoSplits();
  }

  @Override
  public SplitEnumerator<SourceSplit, Boolean> restoreEnumerator(
      SplitEnumeratorContext<SourceSplit> context, Boolean state) {
    throw notCheckpointed();
  }

  @Override
  public SimpleVersionedSerializer<SourceSplit> getSplitSerializer() {
    return new NothingToStore<>();
  }

  @Override
  public SimpleVersionedSerializer<Boolean> getEnumeratorCheckpointSerializer() {
    return new NothingToStore<>();
  }

  static UnsupportedOperationException notCheckpointed() {
    return new UnsupportedOperationException("a replay of files takes no checkpoints");
  }

  private static final class NoSplits implements SplitEnumerator<SourceSplit, Boolean> {
    @Override
    public void start() {}

    @Override
    public void handleSplitRequest(int subtask, @Nullable String host) {}

    @Override
    public void addSplitsBack(List<SourceSplit> splits, int subtask) {}

    @Override
    public void addReader(int subtask) {}

    @Override
    public Boolean snapshotState(long checkpoint) {
      throw notCheckpointed();
    }

    @Override
    public void close() {}
  }

  private static final class NothingToStore<T> implements SimpleVersionedSerializer<T> {
    @Override
    public int getVersion() {
      return 1;
    }

    @Override
    public byte[] serialize(T value) {
      throw notCheckpointed();
    }

    @Override
    public T deserialize(int version, byte[] bytes) {
      throw notCheckpointed();
    }
  }
}
