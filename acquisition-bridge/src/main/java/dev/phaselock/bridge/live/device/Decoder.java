package dev.phaselock.bridge.live.device;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/** Turns the bytes of one connection into chunks. */
@FunctionalInterface
public interface Decoder {
  /**
   * Consumes all that it can, and leaves the rest for the next call.
   *
   * @param idle whether the line has gone quiet, so that there is no point in waiting to look ahead
   */
  List<Chunk> decode(ByteBuffer bytes, long arrivalUs, boolean idle) throws IOException;
}
