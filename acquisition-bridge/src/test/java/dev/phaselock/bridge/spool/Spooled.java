package dev.phaselock.bridge.spool;

import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.BlockCodec;
import java.util.ArrayList;
import java.util.List;

/** Stands in for Kafka at a spool's far end. */
public final class Spooled {
  private Spooled() {}

  /** Reads and confirms at most so many blocks. */
  public static List<Block> take(Spool spool, int most) throws Exception {
    List<Block> blocks = new ArrayList<>();
    for (Spool.Entry entry;
        blocks.size() < most && (entry = spool.read(spool.delivered(), 1)) != null; ) {
      if (entry.block() != null) {
        blocks.add(new BlockCodec().decode(entry.block()));
      }
      spool.confirm(entry.end());
    }
    return blocks;
  }

  public static List<Block> all(Spool spool) throws Exception {
    return take(spool, Integer.MAX_VALUE);
  }
}
