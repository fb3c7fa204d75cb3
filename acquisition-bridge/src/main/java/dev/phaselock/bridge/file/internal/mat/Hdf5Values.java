package dev.phaselock.bridge.file.internal.mat;

import dev.phaselock.bridge.file.Bytes;
import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.Unpacking;
import dev.phaselock.bridge.file.internal.StoredArray.Region;
import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.CompactDataset;
import io.jhdf.filter.PipelineFilterWithData;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/**
 * The values of an HDF5 dataset, one after the other. jHDF would load a chunked one whole, and
 * unpack each chunk without a bound, so it only finds the chunks.
 */
record Hdf5Values(Input input, Hdf5Storage storage, Dataset data) {
  private static final int DEFLATE = 1;
  private static final int SHUFFLE = 2;
  private static final int CHECKSUM = 3;

  /** Chunks are gathered in boxes of about this size, so that narrow ones cost few writes. */
  private static final int BOX_BYTES = 8 << 20;

  /** Takes a run of bytes for a position. */
  private interface Sink {
    void write(ByteBuffer bytes, long position) throws IOException;
  }

  Region region() throws IOException {
    Bytes file = storage.file();
    if (data instanceof ContiguousDataset plain) {
      long start = plain.getDataAddress() + storage.getUserBlockSize();
      if (plain.getDataAddress() < 0
          || bytes(data.getDimensions()) > (double) (file.size() - start)) {
        throw new EOFException();
      }
      return new Region(file, start);
    }
    return new Region(
        file.temporary(into -> copyTo((bytes, at) -> Bytes.write(into, bytes, at))), 0);
  }

  /** All values of a small dataset. */
  ByteBuffer load() throws IOException {
    int size = Math.toIntExact(data.getSizeInBytes());
    if (data instanceof ContiguousDataset) {
      Region region = region();
      return region.file().read(region.start(), size);
    }
    ByteBuffer all = ByteBuffer.allocate(size);
    copyTo(into(all));
    return all;
  }

  private static Sink into(ByteBuffer buffer) {
    return (bytes, at) -> buffer.put((int) at, bytes, bytes.position(), bytes.remaining());
  }

  private void copyTo(Sink sink) throws IOException {
    if (data instanceof CompactDataset compact) {
      ByteBuffer bytes = compact.getDataBuffer();
      if (bytes.remaining() != bytes(data.getDimensions())) {
        throw new EOFException();
      }
      sink.write(bytes, 0);
      return;
    }
    ChunkedDataset chunked = (ChunkedDataset) data;
    int[] shape = data.getDimensions();
    int[] chunk = chunked.getChunkDimensions();
    if (bytes(chunk) > Hdf5Storage.MAX_READ_BYTES) {
      throw input.error(
          "it has a chunk larger than the limit of %d MiB; save it with smaller ones"
              .formatted(Hdf5Storage.MAX_READ_BYTES >> 20));
    }
    if (Arrays.stream(chunk).anyMatch(size -> size < 1)) {
      throw input.damaged("it has chunks of no size");
    }
    Unpacking.check(Math.min(data.getStorageInBytes(), storage.size()), (long) bytes(shape));
    int[] box = box(shape, chunk);
    int[] corner = new int[shape.length];
    do {
      int[] extent = extent(corner, box, shape);
      byte[] gathered = gather(chunked, corner, extent);
      copy(gathered, extent, extent, corner, shape, sink);
    } while (advance(corner, box, shape, shape.length));
  }

  /** Whole chunks, as far along the fastest axes as the size allows. */
  private int[] box(int[] shape, int[] chunk) {
    int[] box = chunk.clone();
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      double times =
          Math.min(Math.ceil((double) shape[axis] / chunk[axis]), BOX_BYTES / bytes(box));
      box[axis] *= Math.max(1, (int) times);
    }
    return box;
  }

  private byte[] gather(ChunkedDataset chunked, int[] corner, int[] extent) throws IOException {
    ByteBuffer box = ByteBuffer.allocate((int) bytes(extent));
    int[] chunk = chunked.getChunkDimensions();
    int[] within = new int[corner.length];
    do {
      int[] offset = new int[corner.length];
      Arrays.setAll(offset, axis -> corner[axis] + within[axis]);
      byte[] values = decoded(chunked.getRawChunkBuffer(offset), (int) bytes(chunk));

      copy(values, chunk, extent(within, chunk, extent), within, extent, into(box));
    } while (advance(within, chunk, extent, corner.length));
    return box.array();
  }

  private byte[] decoded(ByteBuffer stored, int size) throws IOException {
    byte[] bytes = new byte[stored.remaining()];
    stored.get(bytes);
    List<Integer> filters = data.getFilters().stream().map(PipelineFilterWithData::getId).toList();
    if (!List.of(DEFLATE, SHUFFLE, CHECKSUM).containsAll(filters)) {
      throw input.error("it is compressed otherwise than by gzip; save it again with MATLAB");
    }
    // HDF5 shuffles, deflates and then appends a checksum. Deflating has a checksum of its own.
    if (filters.contains(DEFLATE)) {
      try (InputStream in = Unpacking.zlib(new ByteArrayInputStream(bytes))) {
        bytes = in.readNBytes(size + Integer.BYTES + 1);
      }
    }
    if (bytes.length != size
        && !(filters.contains(CHECKSUM) && bytes.length == size + Integer.BYTES)) {
      throw input.damaged("a chunk of its values has the wrong size");
    }
    return filters.contains(SHUFFLE) ? unshuffled(bytes, size) : bytes;
  }

  /** Shuffling puts the first byte of every value first, then the second of each, and so on. */
  private byte[] unshuffled(byte[] bytes, int size) {
    int width = width();
    int count = size / width;
    byte[] values = new byte[size];
    for (int part = 0; part < width; part++) {
      for (int i = 0; i < count; i++) {
        values[i * width + part] = bytes[part * count + i];
      }
    }
    return values;
  }

  /** Copies the first {@code extent} of an array to a corner of another, in the longest runs. */
  private void copy(
      byte[] from, int[] fromShape, int[] extent, int[] corner, int[] toShape, Sink to)
      throws IOException {
    int axis = extent.length - 1;
    int run = extent[axis] * width();
    while (axis > 0 && extent[axis] == fromShape[axis] && extent[axis] == toShape[axis]) {
      run *= extent[--axis];
    }
    int[] ones = new int[extent.length];
    Arrays.fill(ones, 1);
    long start = offset(corner, toShape);
    int[] at = new int[extent.length];
    do {
      to.write(
          ByteBuffer.wrap(from, (int) offset(at, fromShape), run), start + offset(at, toShape));
    } while (advance(at, ones, extent, axis));
  }

  private long offset(int[] at, int[] shape) {
    long offset = 0;
    for (int axis = 0; axis < shape.length; axis++) {
      offset = offset * shape[axis] + at[axis];
    }
    return offset * width();
  }

  /** Steps through the first axes, the last of them fastest. Returns false at the end. */
  private static boolean advance(int[] at, int[] step, int[] end, int axes) {
    for (int axis = axes - 1; axis >= 0; axis--) {
      if (step[axis] < end[axis] - at[axis]) {
        at[axis] += step[axis];
        return true;
      }
      at[axis] = 0;
    }
    return false;
  }

  /** The part of a box at this corner that lies within the shape. */
  private static int[] extent(int[] corner, int[] box, int[] shape) {
    int[] extent = new int[shape.length];
    Arrays.setAll(extent, axis -> Math.min(box[axis], shape[axis] - corner[axis]));
    return extent;
  }

  private double bytes(int[] shape) {
    return Arrays.stream(shape).asDoubleStream().reduce(width(), (a, b) -> a * b);
  }

  private int width() {
    return data.getDataType().getSize();
  }
}
