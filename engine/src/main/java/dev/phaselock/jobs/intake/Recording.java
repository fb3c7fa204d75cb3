package dev.phaselock.jobs.intake;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.dsp.analytic.AnalyticRows;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.Saveable;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.jobs.stage.Faults;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Marker;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * All that the job keeps for one subject's recording. Blocks go in, and records come out, each lent
 * for the length of the call. The consumer of records must not throw.
 */
public final class Recording implements Saveable {
  /** No crystal drifts this far between two blocks. */
  private static final long LEAP_US = 100_000;

  private final Setup setup;
  private final Block.Header header;
  private final WallClock clock;
  private final RecordingOutput output;
  private final BlockDeduplicator deduplicator;
  private final DeclaredChannels declared;

  /** Null before the first block, and after the end. */
  private @Nullable Segmenter segmenter;

  private boolean ended;
  private boolean stalled;

  private Recording(
      Setup setup, Block.Header header, long firstSample, Consumer<SpecificRecord> records) {
    this.setup = setup.forSubject(header.subject());
    this.header = header;
    clock = new WallClock(header.rateHz());
    output = new RecordingOutput(header, clock, records, this::share);
    deduplicator = new BlockDeduplicator(header, firstSample, output);
    declared = new DeclaredChannels(header.channels());
  }

  /** Starts with this block, which may lie anywhere in its recording. */
  public static Recording start(Setup setup, Block first, Consumer<SpecificRecord> records) {
    Recording recording = new Recording(setup, first.header(), first.firstSample(), records);
    recording.clock.observe(first.firstSample(), first.timeUs(), 0);
    recording.add(first);
    return recording;
  }

  /** Runs a whole recording as the job would, without Flink. */
  public static void replay(Setup setup, BlockSource blocks, Consumer<SpecificRecord> records) {
    Block block = blocks.next();
    if (block != null) {
      Recording recording = start(setup, block, records);
      while ((block = blocks.next()) != null) {
        recording.add(block);
      }
    }
  }

  /**
   * Goes on from the bytes of {@link #save}. A feature whose settings have changed since then
   * starts again, with an event. Bytes of release 0.1.0 need the setup that wrote them.
   */
  public static Recording restore(Setup setup, byte[] state, Consumer<SpecificRecord> records) {
    StateReader in = new StateReader(state);
    Block.Header header =
        new Block.Header(
            in.getString(), in.getString(), in.getString(), in.getDouble(), in.getStrings());
    Recording recording = new Recording(setup, header, 0, records);
    recording.ended = in.getBoolean();
    recording.stalled = in.getBoolean();
    recording.clock.restore(in);
    recording.deduplicator.restore(in);
    if (in.version() > 1) {
      recording.declared.restore(in);
    }
    if (in.getBoolean()) {
      recording.resume(in);
    }
    return recording;
  }

  private void resume(StateReader in) {
    Segmenter resumed = new Segmenter(setup, header, declared, output);
    segmenter = resumed;
    guarded(
        () ->
            resumed.restore(
                in,
                (kind, detail) -> output.event(kind, deduplicator.nextSample(), 0, "", detail)));
  }

  @Override
  public void save(StateWriter out) {
    out.putString(header.subject());
    out.putString(header.recording());
    out.putString(header.publisher());
    out.putDouble(header.rateHz());
    out.putStrings(header.channels());
    out.putBoolean(ended);
    out.putBoolean(stalled);
    clock.save(out);
    deduplicator.save(out);
    declared.save(out);
    out.putBoolean(segmenter != null);
    if (segmenter != null) {
      segmenter.save(out);
    }
  }

  /** False once the recording has ended or gone idle, when only its tombstone is left. */
  public boolean isActive() {
    return segmenter != null;
  }

  public void add(Block block) {
    if (!deduplicator.admit(block)) {
      return;
    }
    block.notices().forEach(output::notice);
    if (ended && block.count() == 0) {
      block
          .markers()
          .forEach(
              late ->
                  output.event(
                      EventKind.LATE_MARKER, late.sample(), late.length(), "", late.text()));
      return;
    }
    Segmenter current = segmenter == null ? open() : segmenter;
    if (stalled && block.count() > 0) {
      stalled = false;
      output.event(EventKind.RECOVERED, block.firstSample(), 0, "", "samples arrive again");
    }
    guarded(() -> take(block, current));
    if (block.endOfRecording() && block.endSample() >= deduplicator.nextSample()) {
      ended = true;
      close(EventKind.END, "the recording has ended");
    }
  }

  /** Says, once, that samples have stopped coming. Nothing is flushed. */
  public void stall() {
    if (!stalled && segmenter != null) {
      stalled = true;
      output.event(
          EventKind.STALLED,
          deduplicator.nextSample(),
          0,
          "",
          "no samples for stall-timeout; check the device and the bridge");
    }
  }

  /** Flushes a recording that fell silent without an end. Later samples start a new segment. */
  public void idle() {
    close(EventKind.IDLE, "no samples for idle-timeout; the results are flushed");
  }

  private Segmenter open() {
    Segmenter opened = new Segmenter(setup, header, declared, output);
    opened.start(deduplicator.nextSample());
    segmenter = opened;
    ended = false;
    return opened;
  }

  private void take(Block block, Segmenter current) {
    long next = deduplicator.nextSample();
    boolean hasSamples = block.count() > 0;
    if (hasSamples || block.endOfRecording()) {
      deduplicator.advanceTo(Math.max(next, block.endSample()));
    }
    if (hasSamples && block.firstSample() >= next) {
      long leapUs =
          clock.observe(block.firstSample(), block.timeUs(), next - current.reachSamples());
      if (Math.abs(leapUs) > LEAP_US && block.firstSample() == next) {
        output.event(
            EventKind.CLOCK_LEAP,
            next,
            0,
            "",
            "the wall time leaps by " + Numbers.plain(leapUs / 1e6) + " s");
      }
    }
    for (Marker marker : block.markers()) {
      current.marker(marker, next);
    }
    if (block.firstSample() > next && deduplicator.nextSample() > next) {
      boolean startsEpoch =
          block.notices().stream().anyMatch(notice -> notice.kind().equals("epoch"));
      current.gap(next, block.firstSample(), hasSamples && !startsEpoch);
    }
    block.notices().forEach(current::notice);
    if (hasSamples) {
      Samples all =
          new Samples(
              block.firstSample(),
              block.count(),
              header.channels().size(),
              block.samplesUv(),
              0,
              false);
      current.samples(all.slice(Math.max(next, block.firstSample()), block.endSample()));
    }
  }

  private void close(EventKind kind, String detail) {
    if (segmenter != null) {
      guarded(segmenter::end);
      segmenter = null;
      clock.forgetAllButLatest();
      output.event(kind, deduplicator.nextSample(), 0, "", detail);
    }
  }

  /** A fault in one recording's arithmetic must not stop the others. */
  private void guarded(Runnable work) {
    try {
      work.run();
    } catch (NewerStateException e) {
      throw e;
    } catch (RuntimeException e) {
      if (segmenter != null) {
        segmenter.abandon();
      }

      output.event(
          EventKind.ERROR,
          deduplicator.nextSample(),
          0,
          "",
          "this recording's features have stopped: " + Faults.describe(e));
    }
  }

  private void share(AnalyticRows rows) {
    if (segmenter != null) {
      segmenter.analytic(rows);
    }
  }
}
