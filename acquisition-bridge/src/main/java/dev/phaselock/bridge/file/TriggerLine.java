package dev.phaselock.bridge.file;

import dev.phaselock.schemas.Marker;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Turns the values of a trigger channel into markers, for files and devices alike. Each step to a
 * code is a marker, unless the line returns to rest. It rests at 0, at the code that fills most of
 * the first second, and at any lasting code that a brief pulse interrupts. Markers of the first
 * second are given when it ends.
 */
public final class TriggerLine {
  /** Lines 9 to 16, which read as ones on a port where only the first eight are wired. */
  private static final double UPPER_LINES = 0xff00;

  /** Brain Products' value for a sample without a trigger. */
  private static final double NO_TRIGGER = -1;

  private static final double BRIEF_SECONDS = 0.25;
  private static final int FEW_STEPS = 16;

  private record Step(long sample, double code) {}

  private final double rateHz;
  private final long mask;
  private final Consumer<Marker> markers;
  private @Nullable List<Step> opening = new ArrayList<>();
  private double lastValue = Double.NaN;
  private double lastCode = Double.NaN;
  private long firstSample = -1;
  private long endSample;
  private Step current = new Step(0, Double.NaN);
  private double firstRest;
  private double rest;
  private long restHeld;
  private long restLeftAt;
  private boolean returned;
  private boolean restsInCodes;
  private long steps;
  private long returns;
  private long fractions;

  /** {@code mask} has the bits that count, or is null for all. */
  public TriggerLine(double rateHz, @Nullable Long mask, Consumer<Marker> markers) {
    this.rateHz = rateHz;
    this.mask = mask == null ? -1 : mask;
    this.markers = markers;
  }

  /** Samples must come in order. */
  public void accept(long sample, double value) {
    firstSample = firstSample < 0 ? sample : firstSample;
    if (opening != null && (double) (sample - firstSample) > rateHz) {
      flush();
    }
    endSample = sample + 1;
    if (value == lastValue) {
      return;
    }
    lastValue = value;
    double code = code(value);
    if (code != lastCode) {
      lastCode = code;
      steps++;
      fractions += code == Math.rint(code) ? 0 : 1;
      if (opening == null) {
        step(new Step(sample, code));
      } else {
        opening.add(new Step(sample, code));
      }
    }
  }

  /** Gives the markers that wait for the end of the first second. */
  public void flush() {
    List<Step> waiting = opening;
    if (waiting != null && !waiting.isEmpty()) {
      opening = null;
      rest = longestHeld(waiting);
      firstRest = rest;
      restLeftAt = firstSample;
      waiting.forEach(this::step);
    }
  }

  /** A photodiode or a counter seldom returns to rest, and has fractions or never holds still. */
  public boolean isRestless() {
    double samples = (double) (endSample - firstSample);
    return steps > FEW_STEPS
        && returns <= steps / 4
        && ((double) steps > 0.75 * samples
            || (fractions > steps / 2 && (double) steps > 0.1 * samples));
  }

  /** Whether the code that it started with has shown itself to be no state, but its rest. */
  public boolean restsOffZero() {
    return firstRest != 0 && (returned || isIdlePort(firstRest));
  }

  /**
   * What the user should hear about the codes so far of a source such as "channel Status", or
   * empty.
   */
  public String warning(String source) {
    if (isRestless()) {
      return source + " changes all the time, so it gives no markers";
    }
    if (!restsInCodes) {
      return "";
    }
    long high = (long) firstRest;
    return "unused lines of %s rest high, so its codes include %d; --trigger-mask %d leaves those lines out"
        .formatted(source, high, mask & 0xffff & ~high);
  }

  /** A whole code that was scaled to 16 bits comes back slightly off. */
  private double code(double value) {
    double whole = Math.rint(value);
    if (!Double.isFinite(value)) {
      return 0;
    }
    if (Math.abs(value - whole) >= 0.05) {
      return value;
    }
    return whole == NO_TRIGGER ? whole : (double) ((long) whole & mask);
  }

  /** A line that shows 0 at all in its first second rests there, unless it idles as a port does. */
  private double longestHeld(List<Step> first) {
    Map<Double, Long> held = new HashMap<>();
    double longest = 0;
    for (int i = 0; i < first.size(); i++) {
      long end = i + 1 < first.size() ? first.get(i + 1).sample : endSample;
      long total = held.merge(first.get(i).code, end - first.get(i).sample, Long::sum);
      longest = total > held.getOrDefault(longest, 0L) ? first.get(i).code : longest;
    }
    return held.containsKey(0.0) && !isIdlePort(longest) ? 0 : longest;
  }

  private void step(Step next) {
    long held = next.sample - current.sample;
    boolean dip =
        current.code == 0
            && firstRest != 0
            && next.code == firstRest
            && (double) held <= BRIEF_SECONDS * rateHz;
    if (dip) {
      // The line is active when low.
      mark(current);
    } else if (!Double.isNaN(current.code)) {
      leave(held, next.sample);
    }
    current = next;
    if (isRest(next)) {
      returns++;
      returned |= next.code == firstRest && next.sample > firstSample;
    } else {
      restsInCodes |=
          firstRest > 0
              && ((long) next.code & (long) firstRest) == (long) firstRest
              && isIdlePort(firstRest);
      mark(next);
    }
  }

  private void leave(long held, long sample) {
    boolean lasting = (double) held > rateHz;
    if (current.code == rest) {
      restHeld = Math.max(restHeld, held);
      restLeftAt = sample;
    } else if (isAlwaysRest(current.code) || (double) held > longestPulse()) {
      if (current.code == 0 && (lasting || !isIdlePort(firstRest))) {
        firstRest = 0;
      }
      rest = lasting ? current.code : 0;
      restHeld = held;
      restLeftAt = sample;
    }
  }

  private boolean isRest(Step step) {
    return isAlwaysRest(step.code)
        || (step.code == rest && (double) (step.sample - restLeftAt) <= longestPulse());
  }

  private boolean isAlwaysRest(double code) {
    return code == 0 || code == UPPER_LINES || (code == firstRest && isIdlePort(firstRest));
  }

  /** A line that stays away for longer goes from state to state, and each of them is a marker. */
  private double longestPulse() {
    return rest != 0 && rest == firstRest
        ? Math.max(rateHz, restHeld / 2.0)
        : BRIEF_SECONDS * rateHz;
  }

  /** No experiment names a state so: negative, with only upper lines set, or nearly all lower. */
  private static boolean isIdlePort(double code) {
    long lower = (long) code & 0xff;
    return code < 0 || (code >= 0xf0 && (lower == 0 || lower >= 0xf0));
  }

  private void mark(Step step) {
    if (!isRestless()) {
      double code = step.code;
      String text =
          code == Math.rint(code) ? Long.toString((long) code) : Float.toString((float) code);
      markers.accept(new Marker(step.sample, 0, text));
    }
  }
}
