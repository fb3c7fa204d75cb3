package dev.phaselock.jobs.graph;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.apache.flink.runtime.state.CheckpointStateOutputStream;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.runtime.state.CheckpointedStateScope;
import org.apache.flink.runtime.state.StreamStateHandle;
import org.jspecify.annotations.Nullable;

/**
 * Spreads the writing of one task's checkpoint over time. At full speed it takes a whole core from
 * the live results, for as long as it lasts.
 *
 * @param hurryFromNs the {@link System#nanoTime} after which it rests no more
 */
record ThrottledCheckpointStreams(CheckpointStreamFactory streams, long hurryFromNs)
    implements CheckpointStreamFactory {
  private static final int REST_PER_WORK = 10;

  /** About one recording's state. A smaller checkpoint is never held up. */
  private static final int BYTES_BETWEEN_RESTS = 1 << 17;

  @Override
  public CheckpointStateOutputStream createCheckpointStateOutputStream(CheckpointedStateScope scope)
      throws IOException {
    return new Throttled(streams.createCheckpointStateOutputStream(scope), hurryFromNs);
  }

  @Override
  public boolean canFastDuplicate(StreamStateHandle handle, CheckpointedStateScope scope)
      throws IOException {
    return streams.canFastDuplicate(handle, scope);
  }

  @Override
  public List<StreamStateHandle> duplicate(
      List<StreamStateHandle> handles, CheckpointedStateScope scope) throws IOException {
    return streams.duplicate(handles, scope);
  }

  private static final class Throttled extends CheckpointStateOutputStream {
    private final CheckpointStateOutputStream out;
    private final long hurryFromNs;
    private long workingSinceNs = System.nanoTime();
    private long bytesSinceRest;

    Throttled(CheckpointStateOutputStream out, long hurryFromNs) {
      this.out = out;
      this.hurryFromNs = hurryFromNs;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      out.write(bytes, offset, length);
      bytesSinceRest += length;
      if (bytesSinceRest >= BYTES_BETWEEN_RESTS) {
        long nowNs = System.nanoTime();
        LockSupport.parkNanos(
            Math.min(REST_PER_WORK * (nowNs - workingSinceNs), hurryFromNs - nowNs));
        workingSinceNs = System.nanoTime();
        bytesSinceRest = 0;
      }
    }

    @Override
    public void write(int value) throws IOException {
      out.write(value);
    }

    @Override
    public long getPos() throws IOException {
      return out.getPos();
    }

    @Override
    public void flush() throws IOException {
      out.flush();
    }

    @Override
    public void sync() throws IOException {
      out.sync();
    }

    @Override
    public @Nullable StreamStateHandle closeAndGetHandle() throws IOException {
      return out.closeAndGetHandle();
    }

    @Override
    public void close() throws IOException {
      out.close();
    }
  }
}
