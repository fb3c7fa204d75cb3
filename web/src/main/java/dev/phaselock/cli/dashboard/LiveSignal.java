package dev.phaselock.cli.dashboard;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phaselock.cli.plots.RawSignal;
import dev.phaselock.schemas.Block;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The samples of a recording whose page is open, drawn once for all its readers. Thread-safe. */
final class LiveSignal {
  private @Nullable RawSignal signal;
  private @Nullable ObjectNode json;

  synchronized void add(Block block) {
    if (block.count() > 0) {
      if (signal == null || !signal.fits(block)) {
        signal = new RawSignal(block.header());
      }
      signal.add(block);
      json = null;
    }
  }

  /** Empty until samples have come. The result is never changed afterwards. */
  synchronized Optional<ObjectNode> json() {
    if (json == null && signal != null) {
      json = signal.json();
    }
    return Optional.ofNullable(json);
  }
}
