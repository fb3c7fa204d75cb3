package dev.phaselock.bridge.file;

import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.schemas.Limits;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A file with its channels chosen and its timeline complete. */
record OpenRecording(
    Contents contents, Selection selection, Timeline timeline, RecordingInfo info) {
  private static final int FIRST_SAMPLES = 4096;
  private static final int FIRST_VALUES = 1 << 16;

  static OpenRecording read(Input input, @Nullable String person, @Nullable ClockCorrection clock)
      throws IOException {
    Contents contents = Formats.of(input).read(input);
    List<Signal> signals = new BidsSidecars(input).describe(contents.signals());
    ReadOptions options = input.options();
    if (person == null || options.people() == null) {
      return read(input, options, contents, signals, clock);
    }
    People people = new People(options.people());
    Contents part = people.of(person, input, contents, signals);
    return read(
        input,
        options.withChannels(people.channelsOf(person, options.channels())),
        part,
        part.signals(),
        clock);
  }

  private static OpenRecording read(
      Input input,
      ReadOptions options,
      Contents contents,
      List<Signal> signals,
      @Nullable ClockCorrection clock)
      throws IOException {
    ChannelChoice choice = new ChannelChoice(input, options, signals);
    double rateHz = choice.rateHz();
    checkRate(input, rateHz);
    Timeline timeline = contents.timeline(rateHz);
    Selection selection =
        choice.select(wanted -> firstValues(contents, wanted, timeline.samples()));
    for (int trigger : selection.triggers()) {
      Rows codes = contents.rows(new int[] {trigger}, new double[] {1});
      new Triggers(input, signals.get(trigger), rateHz).mark(codes, timeline);
    }
    markEvents(input, contents, timeline, rateHz);
    timeline.openPauses();
    warnOfStrayMarkers(input, timeline);
    if (clock != null) {
      timeline.correct(clock);
      clock.warnings().forEach(input::warn);
      input.note(new Notice("aligned", 0, 0, "", clock.account()));
    }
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

  private static void checkRate(Input input, double rateHz) {
    if (!Limits.allowsRate(rateHz)) {
      throw input.error(
          "its rate is %s Hz, outside the limits of %s to %s Hz; resample it or correct its header"
              .formatted(
                  Numbers.precise(rateHz),
                  Numbers.precise(Limits.MIN_RATE_HZ),
                  Numbers.precise(Limits.MAX_RATE_HZ)));
    }
  }

  private static void markEvents(Input input, Contents contents, Timeline timeline, double rateHz)
      throws IOException {
    BidsSidecars sidecars = new BidsSidecars(input);
    sidecars.mark(timeline, rateHz, contents.countsThroughGaps());
    if (!input.options().markerColumns().isEmpty()
        && !contents.usesMarkerColumns()
        && !sidecars.hasEvents()) {
      input.warn(
          "--marker-column is not used, since neither it nor an events.tsv has such a column");
    }
  }

  private static double[][] firstValues(Contents contents, int[] signals, long samples)
      throws IOException {
    double[] factors = new double[signals.length];
    Arrays.fill(factors, 1);
    int count = (int) Math.min(samples, Math.min(FIRST_SAMPLES, FIRST_VALUES / signals.length));
    float[] values = new float[count * signals.length];
    if (count > 0) {
      contents.rows(signals, factors).read(values);
    }
    return ChannelClassifier.bySignal(
        values, signals.length, IntStream.range(0, signals.length).toArray());
  }

  private static void warnOfStrayMarkers(Input input, Timeline timeline) {
    List<Marker> markers = timeline.markers();
    long end = timeline.endSample();
    long outside =
        markers.stream().filter(each -> each.sample() < 0 || each.sample() > end).count();
    if (outside == 0 || end == 0 || timeline.isEpoched()) {
      return;
    }
    input.warn(
        outside == markers.size()
            ? "every marker lies outside the signal; their clocks may differ, so stamp both with the same one"
            : "%d of %d markers lie outside the signal".formatted(outside, markers.size()));
  }

  Rows rows() throws IOException {
    return contents.rows(selection.signals(), selection.microvoltsPerUnit());
  }
}
