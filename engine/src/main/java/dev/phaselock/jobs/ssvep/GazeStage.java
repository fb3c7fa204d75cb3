package dev.phaselock.jobs.ssvep;

import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.dsp.ssvep.Choice;
import dev.phaselock.dsp.ssvep.EpochBuffer;
import dev.phaselock.dsp.ssvep.SteadyGaze;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.Stage;
import java.util.function.ObjLongConsumer;

/**
 * Slides a window that ends at each multiple of the hop, and reports each steady gaze.
 *
 * @param buffer of trials without a latency, so that a window starts at its onset
 * @param order the leads that the decoder takes
 * @param receiver takes each choice, and the first sample of its window
 */
record GazeStage(
    EpochBuffer buffer,
    int[] order,
    SteadyGaze gaze,
    Output output,
    ObjLongConsumer<Choice> receiver)
    implements Stage {
  @Override
  public void samples(Samples samples) {
    long hop = gaze.hopSamples();
    long from = samples.firstSample();
    while (from < samples.endSample()) {
      long next = (Math.floorDiv(from, hop) + 1) * hop;
      long to = Math.min(samples.endSample(), next);
      buffer.add(samples.slice(from, to));
      if (to == next) {
        long start = to - buffer.trialSamples();
        buffer
            .cut(start)
            .flatMap(epoch -> gaze.next(epoch.reordered(order)))
            .ifPresent(choice -> receiver.accept(choice, start));
      }
      from = to;
    }
  }

  @Override
  public void endSegment() {
    buffer.endSegment();
    gaze.interrupt();
  }

  @Override
  public void endRecording() {
    if (!gaze.hasChosen()) {
      output.event(
          EventKind.NO_ROWS,
          Math.max(0, buffer.endSample()),
          0,
          "",
          "decode: no gaze at a target was steady for a window and a half; check the frequencies, name the occipital channels, lengthen the window, or raise no-target");
    }
  }

  @Override
  public long reachSamples() {
    return buffer.trialSamples();
  }

  @Override
  public void save(StateWriter out) {
    buffer.save(out);
    gaze.save(out);
  }

  @Override
  public void restore(StateReader in) {
    buffer.restore(in);
    gaze.restore(in);
  }
}
