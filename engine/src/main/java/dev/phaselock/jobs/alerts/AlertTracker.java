package dev.phaselock.jobs.alerts;

import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.stage.EventKind;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;

/**
 * One alert at work on one recording or group. Time counts between two successive values of a
 * channel that are both beyond the threshold. A value within it sets that time back, and an empty
 * or unsettled one only pauses it, so that rejected blinks do not keep an alert from firing.
 */
final class AlertTracker implements Quantity.Values {
  /** A pause may last as long as the alert's own time, and at least this long. */
  private static final Duration SHORTEST_PATIENCE = Duration.ofSeconds(10);

  private static final long WITHIN = -1;
  private static final long NEVER = Long.MIN_VALUE / 2;

  /** Takes events, with a position and a length in the units of the values' positions. */
  interface Events {
    void add(EventKind kind, long position, long length, String channel, String detail);
  }

  final Alert alert;
  private final double rateHz;
  private final long hold;
  private final long patience;
  private final Events events;

  private List<String> channels = List.of();

  /** For each channel, how long it has been beyond the threshold, and its last value's position. */
  private long[] beyondFor = {};

  private long[] countedAt = {};
  private long previous = NEVER + 1;
  private long startedAt = NEVER;
  private long ignoredUntil = NEVER;

  /** The time that counted in this segment, and the most in any, or -1 without a value. */
  private long counted;

  private long mostCounted = -1;

  /** Whether it has been said that the alert cannot fire. */
  private boolean refused;

  AlertTracker(Alert alert, double rateHz, Events events) {
    this.alert = alert;
    this.rateHz = rateHz;
    this.events = events;
    hold = SampleClock.samples(alert.hold(), rateHz);
    patience = Math.max(hold, SampleClock.samples(SHORTEST_PATIENCE, rateHz));
  }

  boolean isActive() {
    return startedAt != NEVER;
  }

  boolean isRefused() {
    return refused;
  }

  /** Results trail their samples, and a changed alert must not start before its old self ended. */
  void ignoreUntil(long position) {
    ignoredUntil = position;
  }

  @Override
  public void add(long position, List<String> names, double[] values) {
    if (position <= ignoredUntil) {
      return;
    }
    follow(names);
    int held = -1;
    int released = -1;
    for (int c = values.length - 1; c >= 0; c--) {
      boolean wasHeld = beyondFor[c] >= hold;
      beyondFor[c] = beyondFor(c, position, values[c]);
      held = beyondFor[c] >= hold ? c : held;
      released = wasHeld && !Double.isNaN(values[c]) ? c : released;
    }
    count(position, values);
    if (held >= 0 && !isActive()) {
      startedAt = position;
      String reason =
          "%s was %s, %s"
              .formatted(alert.quantity().text(), shown(values[held]), alert.condition());
      events.add(EventKind.ALERT, position, 0, names.get(held), detail(true, reason));
    } else if (held < 0 && released >= 0) {
      end(
          position,
          names.get(released),
          alert.quantity().text() + " was " + shown(values[released]));
    } else if (held < 0 && isActive()) {
      end(position, "", "no value has been settled for " + seconds(patience) + " s");
    }
  }

  private long beyondFor(int channel, long position, double value) {
    long sofar = beyondFor[channel];
    if (Double.isNaN(value)) {
      return position - countedAt[channel] > patience ? WITHIN : sofar;
    }
    if (!alert.isBeyond(value)) {
      return WITHIN;
    }
    return sofar == WITHIN ? 0 : sofar + (countedAt[channel] == previous ? position - previous : 0);
  }

  private void count(long position, double[] values) {
    boolean any = false;
    boolean twice = false;
    for (int c = 0; c < values.length; c++) {
      if (!Double.isNaN(values[c])) {
        any = true;
        twice |= countedAt[c] == previous;
        countedAt[c] = position;
      }
    }
    counted += twice ? position - previous : 0;
    mostCounted = any ? Math.max(mostCounted, counted) : mostCounted;
    previous = position;
  }

  /** A publisher may declare in mid-recording that a channel is no EEG, which then has no rows. */
  private void follow(List<String> names) {
    if (!names.equals(channels)) {
      int[] before = names.stream().mapToInt(channels::indexOf).toArray();
      beyondFor = Arrays.stream(before).mapToLong(c -> c < 0 ? WITHIN : beyondFor[c]).toArray();
      countedAt = Arrays.stream(before).mapToLong(c -> c < 0 ? NEVER : countedAt[c]).toArray();
    }
    channels = names;
  }

  /** The values stop here. Later ones count from zero. */
  void interrupt(long position, String reason) {
    end(position, "", reason);
    Arrays.fill(beyondFor, WITHIN);
    Arrays.fill(countedAt, NEVER);
    counted = 0;
  }

  private void end(long position, String channel, String reason) {
    if (isActive()) {
      events.add(EventKind.ALERT, position, position - startedAt, channel, detail(false, reason));
      startedAt = NEVER;
    }
  }

  /** Stops for good, and returns the error that says why. */
  String refuse(String cause) {
    refused = true;
    String place = alert.place() + ": ";
    return "%salert %s can never fire: %s"
        .formatted(place, AlertChange.quoted(alert.name()), cause.replace(place, ""));
  }

  /** No more values will come. Says so if no signal could have set the alert off. */
  void finish(long position) {
    if (refused || mostCounted >= hold) {
      return;
    }
    String cause =
        mostCounted < 0
            ? "there was no settled value of the "
                + alert.quantity().text()
                + "; see the other events"
            : "it needs %s s of settled values without a gap, and there were at most %s s; shorten its 'for'"
                .formatted(seconds(hold), seconds(mostCounted));
    String detail = "alert " + AlertChange.quoted(alert.name()) + " could not fire: " + cause;
    events.add(EventKind.WARNING, position, 0, "", detail);
  }

  private String detail(boolean started, String reason) {
    return new AlertChange(alert.name(), started, reason).detail();
  }

  private String shown(double value) {
    return Numbers.plain(value, 3) + alert.quantity().scale().unit();
  }

  private String seconds(long length) {
    return Numbers.plain((double) length / rateHz, 5);
  }

  void save(StateWriter out) {
    out.putStrings(channels);
    out.putLongs(beyondFor);
    out.putLongs(countedAt);
    out.putLongs(new long[] {previous, startedAt, counted, mostCounted, ignoredUntil});
    out.putBoolean(refused);
  }

  void restore(StateReader in) {
    channels = in.getStrings();
    beyondFor = in.getLongs();
    countedAt = in.getLongs();
    long[] positions = in.getLongs();
    previous = positions[0];
    startedAt = positions[1];
    counted = positions[2];
    mostCounted = positions[3];
    ignoredUntil = positions[4];
    refused = in.getBoolean();
  }
}
