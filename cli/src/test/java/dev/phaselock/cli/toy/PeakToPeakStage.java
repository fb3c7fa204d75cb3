package dev.phaselock.cli.toy;

import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.Stage;

/** The toy feature's stage. Its windows start at multiples of their length. */
final class PeakToPeakStage implements Stage {
  private final int window;
  private final Layout layout;
  private final Output output;
  private final PeakToPeak meter = new PeakToPeak();
  private int count;

  PeakToPeakStage(int window, Layout layout, Output output) {
    this.window = window;
    this.layout = layout;
    this.output = output;
  }

  @Override
  public void samples(Samples samples) {
    for (int n = 0; n < samples.count(); n++) {
      meter.add(samples.values()[samples.offset() + n * samples.leads()]);
      count++;
      long end = samples.firstSample() + n + 1;
      if (end % window == 0) {
        float range = meter.take();
        if (count == window) {
          output.emit(
              new PeakToPeakWindow(range, end - window, layout.subject(), layout.recording()));
        }
        count = 0;
      }
    }
  }

  @Override
  public void endSegment() {
    meter.take();
    count = 0;
  }

  @Override
  public long reachSamples() {
    return 0;
  }

  @Override
  public void save(StateWriter out) {
    meter.save(out);
    out.putInt(count);
  }

  @Override
  public void restore(StateReader in) {
    meter.restore(in);
    count = in.getInt();
  }
}
