package dev.phaselock.bridge;

import dev.phaselock.schemas.Block;
import org.jspecify.annotations.Nullable;

/** Blocks in order. A recording's last one has the end-of-recording flag. */
public interface BlockSource extends AutoCloseable {
  /**
   * Returns the next block, or null after the last.
   *
   * @throws InputException if the input cannot be read further
   */
  @Nullable Block next();

  @Override
  void close();
}
