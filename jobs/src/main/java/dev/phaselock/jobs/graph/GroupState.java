package dev.phaselock.jobs.graph;

import dev.phaselock.dsp.groups.Alignment;
import dev.phaselock.dsp.signal.Saveable;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A group's alignment, which is saved with a digest of the settings that it depends on. */
record GroupState(Alignment alignment, long digest) implements Saveable {
  @Override
  public void save(StateWriter out) {
    alignment.save(out);
    out.putLong(digest);
  }

  /** State of version 1 has no digest, and is taken only under the settings that wrote it. */
  static boolean fits(byte[] saved, long digest) {
    return new StateReader(saved).version() == 1
        || ByteBuffer.wrap(saved).order(ByteOrder.LITTLE_ENDIAN).getLong(saved.length - Long.BYTES)
            == digest;
  }
}
