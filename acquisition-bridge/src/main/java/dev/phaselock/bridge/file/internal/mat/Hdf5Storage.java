package dev.phaselock.bridge.file.internal.mat;

import dev.phaselock.bridge.file.Bytes;
import io.jhdf.Superblock;
import io.jhdf.exceptions.HdfException;
import io.jhdf.storage.HdfBackingStorage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/**
 * Lets jHDF read where it would map. A dataset has a mapping for each chunk, and a list of events
 * one for each field, which together exceed what a process may have.
 */
record Hdf5Storage(Bytes file, Superblock superblock) implements HdfBackingStorage {
  /** No header and no chunk is larger. */
  static final int MAX_READ_BYTES = 64 << 20;

  @Override
  public ByteBuffer readBufferFromAddress(long address, int length) {
    return map(address, length);
  }

  @Override
  public ByteBuffer map(long address, long length) {
    return mapNoOffset(address + getUserBlockSize(), length);
  }

  /** jHDF asks for some headers by their largest size, so the end of the file is no error. */
  @Override
  public ByteBuffer mapNoOffset(long position, long length) {
    try {
      if (length > MAX_READ_BYTES) {
        throw new IOException("a part of " + length + " bytes");
      }
      return file.read(position, (int) Math.min(length, file.size() - position));
    } catch (IOException e) {
      throw new HdfException("cannot read at byte " + position, e);
    }
  }

  @Override
  public long getUserBlockSize() {
    return superblock.getBaseAddressByte();
  }

  @Override
  public Superblock getSuperblock() {
    return superblock;
  }

  @Override
  public FileChannel getFileChannel() {
    return file.channel();
  }

  @Override
  public int getSizeOfOffsets() {
    return superblock.getSizeOfOffsets();
  }

  @Override
  public int getSizeOfLengths() {
    return superblock.getSizeOfLengths();
  }

  @Override
  public long size() {
    return file.size();
  }

  @Override
  public boolean inMemory() {
    return false;
  }

  /** The input closes the file. */
  @Override
  public void close() {}
}
