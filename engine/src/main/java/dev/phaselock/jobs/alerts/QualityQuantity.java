package dev.phaselock.jobs.alerts;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.dsp.quality.ChannelState;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.LeadSettings;
import dev.phaselock.jobs.stage.QualityAction;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.avro.QualityWindow;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** A figure of the quality check. Its channels are those before any reference. */
record QualityQuantity(Figure figure, WatchedChannels channels) implements Quantity.OfRecording {
  static final String SECTION = "quality";

  enum Figure {
    USABLE,
    NOISY,
    MAINS,
    RMS
  }

  static QualityQuantity parse(Setting item, Setup earlier) {
    if (earlier.leads().quality() == QualityAction.OFF) {
      throw item.error("needs the quality check, which is off; set quality.action to flag");
    }
    return new QualityQuantity(
        item.get("measure").or(Figure.USABLE, given -> given.choice(Figure.class)),
        WatchedChannels.parse(item, LeadSettings.Name::of));
  }

  @Override
  public String section() {
    return SECTION;
  }

  @Override
  public String text() {
    String what =
        switch (figure) {
          case USABLE -> "usable share";
          case NOISY -> "number of noisy channels";
          case MAINS -> "mains";
          case RMS -> "RMS";
        };
    return what + channels.text();
  }

  @Override
  public Scale scale() {
    return switch (figure) {
      case USABLE -> Scale.SHARE;
      case NOISY -> channels.only().isPresent() ? Scale.SHARE : Scale.COUNT;
      case MAINS, RMS -> Scale.MICROVOLTS;
    };
  }

  @Override
  public Reader open(Layout layout, Values values) {
    return record -> {
      if (record instanceof QualityWindow window) {
        read(window, channels.among(window.getChannels(), layout.recording()), values);
      }
    };
  }

  private void read(QualityWindow window, int[] watched, Values values) {
    long last = window.getStartSample() + window.getLength() - 1;
    List<String> names = IntStream.of(watched).mapToObj(window.getChannels()::get).toList();
    double[] figures =
        switch (figure) {
          case USABLE ->
              new double[] {count(window, watched, ChannelState::isUsable) / watched.length};
          case NOISY -> new double[] {count(window, watched, ChannelState.NOISY::equals)};
          case MAINS -> sizes(window, watched, window.getMainsUv());
          case RMS -> sizes(window, watched, window.getRmsUv());
        };
    values.add(last, figures.length == names.size() ? names : WHOLE, figures);
  }

  private static double count(QualityWindow window, int[] watched, Predicate<ChannelState> test) {
    return (double) IntStream.of(watched).filter(c -> test.test(state(window, c))).count();
  }

  /** A channel that is declared bad raises no alert, unless the alert names it. */
  private double[] sizes(QualityWindow window, int[] watched, List<Float> sizesUv) {
    boolean named = channels.only().isPresent();
    return IntStream.of(watched)
        .mapToDouble(
            c -> named || state(window, c) != ChannelState.BAD ? sizesUv.get(c) : Double.NaN)
        .toArray();
  }

  private static ChannelState state(QualityWindow window, int channel) {
    return ChannelState.of(window.getStates().get(channel));
  }
}
