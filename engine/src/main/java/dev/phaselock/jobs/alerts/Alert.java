package dev.phaselock.jobs.alerts;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.bridge.text.Setting;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.jobs.config.internal.CanonicalSettings;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.Limits;
import java.time.Duration;
import java.util.stream.Stream;

/**
 * One item of the {@code alerts} section.
 *
 * @param place such as {@code lab.yaml:7}
 * @param hold the time of signal for which the values must be beyond the threshold
 */
record Alert(
    String name, String place, Quantity quantity, boolean below, double threshold, Duration hold) {
  private static final Duration LONGEST = Duration.ofDays(1);

  private enum Source {
    PLV,
    INTER_PLV,
    ANALYTIC,
    PHASE,
    QUALITY
  }

  static Alert parse(Setting item, Setup earlier) {
    allowing(item, "band", "pair", "channel", "frequency", "group");
    String name = item.get("name").text();
    if (name.length() > Limits.MAX_NAME_CHARS) {
      throw item.get("name").error("is longer than " + Limits.MAX_NAME_CHARS + " characters");
    }
    Quantity quantity =
        switch (item.get("feature").choice(Source.class)) {
          case PLV -> LockingQuantity.parse(allowing(item, "band", "pair"), earlier);
          case INTER_PLV -> GroupQuantity.parse(allowing(item, "group", "channel"), earlier);
          case ANALYTIC -> BandQuantity.parse(allowing(item, "band", "channel"), earlier);
          case PHASE -> ToneQuantity.parse(allowing(item, "frequency", "channel"), earlier);
          case QUALITY -> QualityQuantity.parse(allowing(item, "channel"), earlier);
        };
    boolean below = item.get("below").isPresent();
    if (below == item.get("above").isPresent()) {
      throw item.error("needs either below or above; for both, write two alerts");
    }
    Duration hold =
        item.get("for")
            .or(
                Duration.ZERO,
                given -> given.duration().isZero() ? Duration.ZERO : given.durationUpTo(LONGEST));
    double threshold = threshold(item.get(below ? "below" : "above"), below, quantity.scale());
    return new Alert(name, item.place(), quantity, below, threshold, hold);
  }

  private static Setting allowing(Setting item, String... own) {
    Stream<String> common = Stream.of("name", "feature", "measure", "below", "above", "for");
    return item.allowing(Stream.concat(common, Stream.of(own)).toArray(String[]::new));
  }

  private static double threshold(Setting given, boolean below, Quantity.Scale scale) {
    double value = scale.most() == 1 && given.text().endsWith("%") ? share(given) : given.number();
    boolean never = below ? value <= scale.least() : value >= scale.most();
    boolean always = below ? value > scale.most() : value < scale.least();
    if (never || always) {
      throw given.error(
          "is %s, so the alert would %s fire; the values are %s"
              .formatted(given.text(), never ? "never" : "always", scale.range()));
    }
    return value;
  }

  private static double share(Setting given) {
    String text = given.text();
    try {
      return Setting.ofFlag("", text.substring(0, text.length() - 1)).number() / 100;
    } catch (SettingsException e) {
      throw given.error("is '" + text + "'; give a share such as 80% or 0.8");
    }
  }

  boolean isBeyond(double value) {
    return below ? value < threshold : value > threshold;
  }

  /** Such as {@code below 0.3 for 30 s}. */
  String condition() {
    return (below ? "below " : "above ")
        + Numbers.plain(threshold)
        + quantity.scale().unit()
        + (hold.isZero() ? "" : " for " + Numbers.plain(SampleClock.seconds(hold)) + " s");
  }

  /** Changes with what the alert means, and with the digest of the section that it watches. */
  long digest(long watched) {
    return CanonicalSettings.digest(
        "%s %s %s %s %s"
            .formatted(watched, quantity.text(), below, Double.toHexString(threshold), hold));
  }
}
