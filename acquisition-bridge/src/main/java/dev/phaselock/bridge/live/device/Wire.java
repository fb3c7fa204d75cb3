package dev.phaselock.bridge.live.device;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/** Feeds a decoder from a port. Its buffer grows only with bytes that have really arrived. */
public final class Wire {
  private final Port port;
  private final Decoder decoder;
  private ByteBuffer buffer = ByteBuffer.allocate(1 << 16);
  private long arrivalUs = HostClock.steadyUs();

  public Wire(Port port, Decoder decoder) {
    this.port = port;
    this.decoder = decoder;
  }

  public List<Chunk> read() throws IOException {
    if (!buffer.hasRemaining()) {
      buffer = ByteBuffer.allocate(2 * buffer.capacity()).put(buffer.flip());
    }
    int count = port.read(buffer.array(), buffer.position(), buffer.remaining());
    if (count > 0) {
      arrivalUs = HostClock.steadyUs();
    }
    buffer.position(buffer.position() + count).flip().order(ByteOrder.LITTLE_ENDIAN);
    List<Chunk> chunks = decoder.decode(buffer, arrivalUs, count == 0);
    buffer.compact();
    return chunks;
  }

  /** The rest of the stream as a link, which closes the port. */
  public Link link(Description description) {
    return new Link() {
      @Override
      public Description description() {
        return description;
      }

      @Override
      public List<Chunk> read() throws IOException {
        return Wire.this.read();
      }

      @Override
      public void close() {
        port.close();
      }
    };
  }
}
