package dev.phaselock.dsp.locking;

import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Measures one band over every window that starts at a multiple of the hop. */
public final class PlvMeter {
  private final long window;
  private final long hop;
  private final AnalyticHistory history;
  private final @Nullable Surrogates surrogates;
  private long nextStart = Long.MIN_VALUE;

  /**
   * The window and the hop are in samples.
   *
   * @param withSurrogates whether to check the chance level against time-shifted signals, which
   *     costs several times the rest
   */
  public PlvMeter(PlvDesign design, long window, long hop, boolean withSurrogates) {
    surrogates =
        withSurrogates && Surrogates.fit(design, window) ? new Surrogates(design, window) : null;
    this.window = window;
    this.hop = hop;
    history = new AnalyticHistory(design);
  }

  /** Takes the next rows, and gives the windows within [from, until) that have not been given. */
  public void add(PhasorRows rows, long from, long until, Consumer<PlvReading> receiver) {
    history.add(rows);
    nextStart = Math.max(nextStart, SampleClock.nextMultiple(from, hop));
    for (; nextStart + window <= until; nextStart += hop) {
      receiver.accept(read(nextStart));
    }
    history.forgetBefore(nextStart);
  }

  private PlvReading read(long start) {
    PlvReading reading = history.read(start, start + window);
    if (surrogates != null) {
      long apart = SampleClock.nextMultiple(window, hop);
      if (start % apart == 0) {
        surrogates.learn(start / apart, history.window(start, start + window), reading.chancePlv());
      }
      surrogates.correct(Math.floorDiv(start, apart), reading.chancePlv());
    }
    return reading;
  }

  public void endSegment() {
    history.clear();
  }

  public void save(StateWriter out) {
    out.putLong(nextStart);
    history.save(out);
    if (surrogates != null) {
      surrogates.save(out);
    }
  }

  public void restore(StateReader in) {
    nextStart = in.getLong();
    history.restore(in);
    if (surrogates != null) {
      surrogates.restore(in);
    }
  }
}
