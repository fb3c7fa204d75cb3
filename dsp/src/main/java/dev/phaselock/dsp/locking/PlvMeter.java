package dev.phaselock.dsp.locking;

import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.function.Consumer;

/** Measures one band over every window that starts at a multiple of the hop. */
public final class PlvMeter {
  private final long window;
  private final long hop;
  private final AnalyticHistory history;
  private long nextStart = Long.MIN_VALUE;

  /** The window and the hop are in samples. */
  public PlvMeter(PlvDesign design, long window, long hop) {
    this.window = window;
    this.hop = hop;
    history = new AnalyticHistory(design);
  }

  /** Takes the next rows, and gives the windows within [from, until) that have not been given. */
  public void add(PhasorRows rows, long from, long until, Consumer<PlvReading> receiver) {
    history.add(rows);
    nextStart = Math.max(nextStart, SampleClock.nextMultiple(from, hop));
    for (; nextStart + window <= until; nextStart += hop) {
      receiver.accept(history.read(nextStart, nextStart + window));
    }
    history.forgetBefore(nextStart);
  }

  public void endSegment() {
    history.clear();
  }

  public void save(StateWriter out) {
    out.putLong(nextStart);
    history.save(out);
  }

  public void restore(StateReader in) {
    nextStart = in.getLong();
    history.restore(in);
  }
}
