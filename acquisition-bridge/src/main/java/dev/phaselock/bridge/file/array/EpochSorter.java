package dev.phaselock.bridge.file.array;

import dev.phaselock.bridge.file.Bytes;
import dev.phaselock.bridge.file.internal.StoredArray.Region;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.List;

/**
 * Copies an array whose epochs are interleaved, so that each lies together. It takes one pass,
 * where reading epoch by epoch would take one for each.
 */
final class EpochSorter implements Bytes.Filler {
  /** For all epochs together. */
  private static final int BUFFER_BYTES = 16 << 20;

  private static final int READ_BYTES = 1 << 16;

  private final Region from;
  private final int width;
  private final int epochs;
  private final long epochBytes;
  private final long[] sizes;

  /** For each axis, how many epochs one step along it moves on. */
  private final long[] epochSteps;

  EpochSorter(Region from, ArrayLayout layout, int width) {
    this.from = from;
    this.width = width;
    epochs = Math.toIntExact(layout.epochs());
    epochBytes = layout.size(Axis.CHANNEL) * layout.size(Axis.SAMPLE) * width;
    List<Axis> axes = layout.fastestFirst();
    sizes = axes.stream().mapToLong(layout::size).toArray();
    epochSteps = new long[sizes.length];
    long step = 1;
    for (int i = 0; i < sizes.length; i++) {
      if (axes.get(i).countsEpochs()) {
        epochSteps[i] = step;
        step *= sizes[i];
      }
    }
  }

  @Override
  public void fill(FileChannel file) throws IOException {
    int room =
        (int) Math.min(epochBytes, Math.max(1, BUFFER_BYTES / epochs / width) * (long) width);
    byte[] waiting = new byte[room * epochs];
    int[] filled = new int[epochs];
    long[] written = new long[epochs];
    long[] at = new long[sizes.length];
    byte[] read = new byte[READ_BYTES];
    long total = epochBytes * epochs;
    int epoch = 0;
    for (long done = 0; done < total; done += READ_BYTES) {
      int count = (int) Math.min(READ_BYTES, total - done);
      from.file().read(from.start() + done, read, 0, count);
      for (int i = 0; i < count; i += width) {
        System.arraycopy(read, i, waiting, epoch * room + filled[epoch], width);
        filled[epoch] += width;
        if (filled[epoch] == room || written[epoch] + filled[epoch] == epochBytes) {
          ByteBuffer bytes = ByteBuffer.wrap(waiting, epoch * room, filled[epoch]);
          Bytes.write(file, bytes, epoch * epochBytes + written[epoch]);
          written[epoch] += filled[epoch];
          filled[epoch] = 0;
        }
        epoch += advance(at);
      }
    }
  }

  /** Steps to the next stored value, and returns by how many epochs that moves. */
  private int advance(long[] at) {
    long moved = 0;
    for (int axis = 0; axis < at.length; axis++) {
      moved += epochSteps[axis];
      if (++at[axis] < sizes[axis]) {
        break;
      }
      at[axis] = 0;
      moved -= sizes[axis] * epochSteps[axis];
    }
    return (int) moved;
  }
}
