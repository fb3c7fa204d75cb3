package dev.phaselock.bridge.file.array;

import dev.phaselock.bridge.file.Contents;
import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.RecordLayout;
import dev.phaselock.bridge.file.Rows;
import dev.phaselock.bridge.file.Signal;
import dev.phaselock.bridge.file.Timeline;
import dev.phaselock.bridge.file.internal.JoinedSamples;
import dev.phaselock.bridge.file.internal.StoredArray;
import dev.phaselock.bridge.file.internal.StoredArray.Region;
import dev.phaselock.bridge.text.Numbers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An array as a recording. Each trial is an epoch, labelled by its target's number from 1. */
final class ArrayContents implements Contents {
  /** The marker of a trial whose target is unknown. */
  private static final String NO_TARGET = "trial";

  private final Input input;
  private final String format;
  private final StoredArray array;
  private final ArrayLayout layout;
  private final Optional<Dataset> dataset;
  private final List<Signal> signals;
  private @Nullable Region region;

  /** {@code statedHz} is the rate that the file gives, or NaN. */
  ArrayContents(Input input, String format, StoredArray array, double statedHz) {
    this.input = input;
    this.format = format;
    this.array = array;
    dataset = Optional.ofNullable(input.options().layout()).flatMap(Dataset::named);
    layout = layout();
    int channels = input.channelCount((double) layout.size(Axis.CHANNEL));
    if (layout.epochs() > Timeline.MAX_MARKERS) {
      throw error(
          "--layout gives it %d trials, above the limit of %d"
              .formatted(layout.epochs(), Timeline.MAX_MARKERS),
          "check the order of the axes");
    }
    if (dataset.isPresent()) {
      checkAgainst(dataset.get());
    }
    signals = signals(channels, rateHz(statedHz));
    warnOfDoubts();
  }

  private ArrayLayout layout() {
    List<Axis> axes = ArrayLayout.given(input);
    if (array.count() == 0) {
      throw input.error("its array of " + array.shapeText() + " is empty; save it again");
    }
    if (axes.isEmpty()) {
      throw error(
          "it holds an array of " + array.shapeText(),
          "name its axes with --layout, as in channel,sample or trial,channel,sample");
    }
    return ArrayLayout.of(axes, array)
        .orElseThrow(
            () ->
                error(
                    "its array of %s does not have the axes %s"
                        .formatted(array.shapeText(), Axis.text(axes)),
                    "give --layout one name for each"));
  }

  private void checkAgainst(Dataset set) {
    if (layout.size(Axis.CHANNEL) != set.channels().size()
        || layout.size(Axis.TARGET) != set.targets()) {
      throw error(
          "its array of %s is not of the %s set, which has %d channels and %d targets in the order %s"
              .formatted(
                  array.shapeText(),
                  set.name(),
                  set.channels().size(),
                  set.targets(),
                  Axis.text(set.axes())),
          "name its axes with --layout");
    }
  }

  /** A variable's name only suggests that it is this array's rate, so --rate outweighs it. */
  private double rateHz(double statedHz) {
    Double givenHz = input.options().rateHz();
    if (givenHz != null) {
      if (Math.abs(givenHz / statedHz - 1) > 1e-4) {
        input.warn(
            "a variable gives the rate as %s Hz, but --rate is used"
                .formatted(Numbers.precise(statedHz)));
      }
      return givenHz;
    }
    if (!Double.isNaN(statedHz)) {
      return statedHz;
    }
    return dataset.orElseThrow(() -> error("it does not state its rate", "give --rate")).rateHz();
  }

  private List<Signal> signals(int count, double rateHz) {
    List<String> names =
        dataset.map(Dataset::channels).orElseGet(() -> input.namesForUnnamed(count));
    List<Signal> all = new ArrayList<>();
    for (int c = 0; c < count; c++) {
      String name = names.isEmpty() ? Signal.defaultName(c) : names.get(c);
      all.add(
          dataset.isPresent()
              ? new Signal(name, "EEG", "uV", rateHz)
              : new Signal(name, "", input.assumedUnit(name), rateHz));
    }
    return all;
  }

  private void warnOfDoubts() {
    if (layout.size(Axis.CHANNEL) > layout.size(Axis.SAMPLE)) {
      input.warn("--layout gives it more channels than samples; check the order of the axes");
    }
    boolean onsetGiven = input.options().onsetSeconds() != null;
    if (onsetGiven && !layout.isEpoched()) {
      input.warn("--onset is not used, since --layout names no axis of trials");
    }
    Dataset.shaped(array.shape())
        .filter(
            set ->
                dataset.isEmpty() && !(onsetGiven && set.axes().equals(ArrayLayout.given(input))))
        .ifPresent(set -> input.warn(set.advice()));
  }

  private RuntimeException error(String finding, String remedy) {
    return input.error(
        finding
            + "; "
            + remedy
            + Dataset.shaped(array.shape()).map(set -> "; " + set.advice()).orElse(""));
  }

  @Override
  public String format() {
    return format;
  }

  @Override
  public List<Signal> signals() {
    return signals;
  }

  @Override
  public Timeline timeline(double rateHz) {
    Timeline timeline = new Timeline(input, rateHz);
    long length = layout.size(Axis.SAMPLE);
    if (!layout.isEpoched()) {
      timeline.add(0, length, 0);
      return timeline;
    }
    double onsetSeconds =
        Objects.requireNonNullElse(
            input.options().onsetSeconds(),
            dataset.map(set -> set.onset() / set.rateHz()).orElse(0.0));
    long onset = Math.round(onsetSeconds * rateHz);
    if (onset >= length) {
      throw input.error(
          "--onset lies at sample %d of trials that have %d; give a time within them, such as 500ms"
              .formatted(onset, length));
    }
    boolean labelled = layout.fastestFirst().contains(Axis.TARGET);
    for (long epoch = 0; epoch < layout.epochs(); epoch++) {
      String label = labelled ? Long.toString(layout.place(epoch, Axis.TARGET) + 1) : NO_TARGET;
      timeline.addEpoch(length, epoch * (length + Math.ceil(rateHz)) / rateHz, onset, label);
    }
    return timeline;
  }

  @Override
  public Rows rows(int[] chosen, double[] factors) throws IOException {
    Region values = region();
    long length = layout.size(Axis.SAMPLE);
    long epochBytes = length * signals.size() * array.type().bytes();
    boolean multiplexed = layout.isMultiplexed();
    double[] gains = new double[signals.size()];
    Arrays.fill(gains, 1);
    return new JoinedSamples(
            layout.epochs() * length,
            epoch ->
                RecordLayout.ofOneType(
                    values.file(),
                    values.start() + layout.storedBefore(epoch) * epochBytes,
                    multiplexed ? length : 1,
                    multiplexed ? 1 : length,
                    array.type(),
                    array.order(),
                    gains))
        .rows(chosen, factors);
  }

  /** The values, with each epoch's together. */
  private Region region() throws IOException {
    if (region == null) {
      region = array.values().region();
      if (!layout.keepsEpochsTogether()) {
        EpochSorter sorter = new EpochSorter(region, layout, array.type().bytes());
        region = new Region(input.bytes().temporary(sorter), 0);
      }
    }
    return region;
  }
}
