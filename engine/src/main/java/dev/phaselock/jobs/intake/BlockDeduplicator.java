package dev.phaselock.jobs.intake;

import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.schemas.Block;
import java.util.ArrayList;
import java.util.List;

/**
 * Which samples of a recording have come, and from whom. It outlives the recording's end, as the
 * tombstone by which repeats are still known.
 */
final class BlockDeduplicator {
  private static final int REMEMBERED_PUBLISHERS = 64;

  private final Block.Header header;
  private final Output output;

  /** Those whose samples were taken, with the present one last. */
  private final List<String> publishers = new ArrayList<>();

  /**
   * Those who once sent a conflicting block. Their later ones may be ahead, and must not be mixed
   * in.
   */
  private final List<String> refused = new ArrayList<>();

  private long nextSample;

  BlockDeduplicator(Block.Header header, long firstSample, Output output) {
    this.header = header;
    this.output = output;
    nextSample = firstSample;
    publishers.add(header.publisher());
  }

  long nextSample() {
    return nextSample;
  }

  void advanceTo(long sample) {
    nextSample = sample;
  }

  /** Whether the block may hold anything new. Says why if it does not, or not only. */
  boolean admit(Block block) {
    Block.Header sent = block.header();
    if (refused.contains(sent.publisher())) {
      return false;
    }
    if (sent.rateHz() != header.rateHz() || !sent.channels().equals(header.channels())) {
      return refuse(
          block,
          "changed the recording's rate or channels, which were %d at %s Hz; start a new recording instead"
              .formatted(header.channels().size(), Numbers.plain(header.rateHz())));
    }
    long overlap = Math.min(nextSample, block.endSample()) - block.firstSample();
    boolean known = publishers.contains(sent.publisher());
    if (overlap > 0 && !known) {
      return refuse(
          block,
          "overlaps the samples of publisher %s; give each device its own subject or recording"
              .formatted(publishers.get(publishers.size() - 1)));
    }
    if (overlap > 0) {
      output.event(
          EventKind.REPEAT,
          block.firstSample(),
          overlap,
          "",
          "samples that had already been passed were dropped");
    } else if (!known && block.count() > 0) {
      remember(publishers, sent.publisher());
    }
    return overlap <= 0 || block.endSample() > nextSample;
  }

  private boolean refuse(Block block, String complaint) {
    remember(refused, block.header().publisher());
    output.event(
        EventKind.ERROR,
        block.firstSample(),
        block.count(),
        "",
        "publisher "
            + block.header().publisher()
            + " "
            + complaint
            + ". Its blocks are dropped from here on");
    return false;
  }

  private static void remember(List<String> names, String name) {
    if (names.size() == REMEMBERED_PUBLISHERS) {
      names.remove(0);
    }
    names.add(name);
  }

  void save(StateWriter out) {
    out.putLong(nextSample);
    out.putStrings(publishers);
    out.putStrings(refused);
  }

  void restore(StateReader in) {
    nextSample = in.getLong();
    publishers.clear();
    publishers.addAll(in.getStrings());
    refused.addAll(in.getStrings());
  }
}
