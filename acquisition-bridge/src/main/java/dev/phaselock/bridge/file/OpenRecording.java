package dev.phaselock.bridge.file;

import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.schemas.Limits;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** A file with its channels chosen and its timeline complete. */
record OpenRecording(
    Contents contents, Selection selection, Timeline timeline, RecordingInfo info) {

  static OpenRecording read(Input input) throws IOException {
    Contents contents = Formats.of(input).read(input);
    BidsSidecars sidecars = new BidsSidecars(input);
    List<Signal> signals = sidecars.describe(contents.signals());
    Selection selection = new ChannelChoice(input, signals).select();
    double rateHz = selection.rateHz();
    if (!Limits.allowsRate(rateHz)) {
      throw input.error(
          "its rate is %s Hz, outside the limits of %s to %s Hz; resample it or correct its header"
              .formatted(
                  Numbers.precise(rateHz),
                  Numbers.precise(Limits.MIN_RATE_HZ),
                  Numbers.precise(Limits.MAX_RATE_HZ)));
    }
    Timeline timeline = contents.timeline(rateHz);
    for (int trigger : selection.triggers()) {
      Rows codes = contents.rows(new int[] {trigger}, new double[] {1});
      new Triggers(input, signals.get(trigger), rateHz).mark(codes, timeline);
    }
    sidecars.mark(timeline, rateHz, contents.countsThroughGaps());
    UnitCheck.run(input, contents, selection, timeline.samples());
    if (timeline.samples() == 0) {
      input.warn("the file holds no samples");
    }
    RecordingInfo info =
        new RecordingInfo(
            contents.format(),
            rateHz,
            selection.names(),
            timeline.samples(),
            timeline.firstTime(),
            timeline.markers(),
            timeline.gaps(),
            input.skipped(),
            input.warnings(),
            Stream.concat(input.notes().stream(), timeline.notices().stream()).toList());
    return new OpenRecording(contents, selection, timeline, info);
  }

  Rows rows() throws IOException {
    return contents.rows(selection.signals(), selection.microvoltsPerUnit());
  }
}
