package dev.phaselock.jobs.intake;

import dev.phaselock.dsp.signal.Saveable;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.avro.Event;
import java.util.ArrayList;
import java.util.List;

/** Tells which of a recording's samples the job takes, for those who read the same blocks. */
public final class RepeatFilter implements Saveable {
  /** What the job does with a block. */
  public enum Fate {
    /** It takes the markers, and those samples that are new. */
    TAKEN,
    /** It drops the block with an event, since all of it has come before. */
    REPEATED,
    /** It drops the block with an error, and refuses its publisher from here on. */
    CONFLICTING,
    /** It drops the block without a further event. */
    REFUSED
  }

  /**
   * The answer for one block.
   *
   * @param newSamples counted from the block's end
   */
  public record Verdict(Fate fate, int newSamples) {}

  private final Block.Header header;
  private final BlockDeduplicator deduplicator;
  private final List<String> events = new ArrayList<>();
  private boolean ended;

  /**
   * Takes the header and the index of the first block, which must then be given to {@link #add}.
   */
  public RepeatFilter(Block.Header header, long firstSample) {
    this.header = header;
    WallClock clock = new WallClock(header.rateHz());
    clock.observe(firstSample, 0, 0);
    RecordingOutput output =
        new RecordingOutput(
            header, clock, record -> events.add(((Event) record).getKind()), rows -> {});
    deduplicator = new BlockDeduplicator(header, firstSample, output);
  }

  /** Goes on from the bytes of {@link #save}. */
  public static RepeatFilter restore(StateReader in) {
    Block.Header header =
        new Block.Header(
            in.getString(), in.getString(), in.getString(), in.getDouble(), in.getStrings());
    RepeatFilter filter = new RepeatFilter(header, 0);
    filter.ended = in.getBoolean();
    filter.deduplicator.restore(in);
    return filter;
  }

  /** That of the recording's first block. */
  public Block.Header header() {
    return header;
  }

  /** Follows {@link Recording#add}. */
  public Verdict add(Block block) {
    events.clear();
    if (!deduplicator.admit(block)) {
      if (events.isEmpty()) {
        return new Verdict(Fate.REFUSED, 0);
      }
      return new Verdict(
          events.contains(EventKind.REPEAT.label()) ? Fate.REPEATED : Fate.CONFLICTING, 0);
    }
    long next = deduplicator.nextSample();
    if (block.count() > 0 || (block.endOfRecording() && !ended)) {
      deduplicator.advanceTo(Math.max(next, block.endSample()));
      ended = block.endOfRecording() && block.endSample() >= next;
    }
    return new Verdict(
        Fate.TAKEN, (int) Math.max(0, block.endSample() - Math.max(next, block.firstSample())));
  }

  @Override
  public void save(StateWriter out) {
    out.putString(header.subject());
    out.putString(header.recording());
    out.putString(header.publisher());
    out.putDouble(header.rateHz());
    out.putStrings(header.channels());
    out.putBoolean(ended);
    deduplicator.save(out);
  }
}
