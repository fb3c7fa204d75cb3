package dev.phaselock.bridge.live.device;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;

/** Runs bytes through a decoder in reads of random length. */
public final class Feeding extends ByteArrayOutputStream {
  public Feeding add(byte[] bytes) {
    writeBytes(bytes);
    return this;
  }

  public Feeding noise(int length, long seed) {
    byte[] bytes = new byte[length];
    new Random(seed).nextBytes(bytes);
    return add(bytes);
  }

  /** Cut, with bytes overwritten, dropped and inserted, and with extreme words. */
  public Feeding mutated(long seed) {
    Random random = new Random(seed);
    Feeding damaged = new Feeding();
    int length = random.nextBoolean() ? count : random.nextInt(count);
    int rarity = 5 << random.nextInt(8);
    for (int i = 0; i < length; i++) {
      switch (random.nextInt(4 * rarity)) {
        case 0 -> damaged.write(random.nextInt());
        case 1 -> i += random.nextInt(40);
        case 2 -> damaged.noise(random.nextInt(40), random.nextLong());
        case 3 -> {
          damaged.add(new byte[] {-1, -1, -1, 127});
          i += 3;
        }
        default -> damaged.write(buf[i]);
      }
    }
    return damaged;
  }

  public List<Chunk> through(Decoder decoder, long seed) throws IOException {
    Random random = new Random(seed);
    int longestRead = 1 << random.nextInt(14);
    Port port =
        new Port() {
          private int at;
          private int idleReads;

          @Override
          public int read(byte[] into, int offset, int length) throws IOException {
            int taken = Math.min(Math.min(length, count - at), 1 + random.nextInt(longestRead));
            if (taken == 0 && idleReads++ > 3) {
              throw new EOFException();
            }
            System.arraycopy(buf, at, into, offset, taken);
            at += taken;
            return taken;
          }

          @Override
          public void close() {}
        };
    Wire wire = new Wire(port, decoder);
    List<Chunk> chunks = new ArrayList<>();
    try {
      while (true) {
        chunks.addAll(wire.read());
      }
    } catch (EOFException end) {
      return chunks;
    }
  }

  /** Each sample's values by its position. */
  public static NavigableMap<Long, float[]> rows(List<Chunk> chunks) {
    TreeMap<Long, float[]> rows = new TreeMap<>();
    for (Chunk chunk : chunks) {
      int width = chunk.values().length / chunk.count();
      for (int n = 0; n < chunk.count(); n++) {
        rows.put(
            chunk.position() + n, Arrays.copyOfRange(chunk.values(), n * width, (n + 1) * width));
      }
    }
    return rows;
  }
}
