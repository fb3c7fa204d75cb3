package dev.phaselock.jobs.graph;

import dev.phaselock.dsp.signal.Saveable;
import dev.phaselock.dsp.signal.StateWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * One key's state at one moment. Each image takes over the memory of the one before: hundreds of
 * live keys are saved within milliseconds of a checkpoint, and so much garbage would stall them
 * all.
 */
final class Image {
  private @Nullable StateWriter bytes;
  private boolean written;

  private Image(StateWriter bytes) {
    this.bytes = bytes;
  }

  static Image of(Saveable state, @Nullable Image earlier) {
    StateWriter spare = earlier == null ? null : earlier.giveUp();
    StateWriter bytes = spare == null ? new StateWriter() : spare.restart();
    state.save(bytes);
    bytes.trim();
    return new Image(bytes);
  }

  synchronized void writeTo(DataOutputView out) throws IOException {
    if (bytes == null) {
      throw new IOException("three checkpoints or savepoints ran at once; try again");
    }
    ByteBuffer state = bytes.written();
    out.writeInt(state.remaining());
    out.write(state.array(), state.arrayOffset(), state.remaining());
    written = true;
  }

  /** An image that no checkpoint has written yet keeps its memory. */
  private synchronized @Nullable StateWriter giveUp() {
    StateWriter spare = written ? bytes : null;
    bytes = written ? null : bytes;
    return spare;
  }
}
