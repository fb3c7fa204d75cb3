package dev.phaselock.jobs.replay;

import dev.phaselock.bridge.BlockSource;
import java.util.Collection;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What is left to replay. Each task takes the next item when it is free, and reads that to its end.
 */
public final class Playlist {
  private final Queue<Supplier<BlockSource>> items;

  /** An item may hold the blocks of several recordings, which are then read in step. */
  public Playlist(Collection<Supplier<BlockSource>> items) {
    this.items = new ConcurrentLinkedQueue<>(items);
  }

  /** Opens the next item, or returns null when there is none. */
  public @Nullable BlockSource next() {
    Supplier<BlockSource> item = items.poll();
    return item == null ? null : item.get();
  }
}
