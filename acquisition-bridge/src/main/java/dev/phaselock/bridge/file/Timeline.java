package dev.phaselock.bridge.file;

import dev.phaselock.bridge.file.RecordingInfo.Gap;
import dev.phaselock.schemas.Limits;
import dev.phaselock.schemas.Marker;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives each stored sample its index and its time, and collects the markers. */
public final class Timeline {
  private static final int MAX_MARKERS = 500_000;
  private static final int MAX_MARKER_CHARS = 1000;
  private static final int MAX_ALL_MARKER_CHARS = 20_000_000;
  private static final int MAX_RUNS = 1_000_000;
  private static final double MAX_SECONDS = 1e11;

  /** A smaller step of the clock is left until it has grown. */
  private static final double LEAST_STEP_US = 21;

  /** Consecutive samples whose times follow from the first by the nominal rate. */
  record Run(long firstSample, long count, long offsetUs) {
    long endSample() {
      return firstSample + count;
    }
  }

  private final Input input;
  private final double rateHz;
  private final List<Run> runs = new ArrayList<>();
  private final List<Marker> markers = new ArrayList<>();
  private long markerChars;
  private @Nullable Instant start;

  public Timeline(Input input, double rateHz) {
    this.input = input;
    this.rateHz = rateHz;
  }

  /** Sets the time from which seconds are counted. */
  public void startAt(Instant time) {
    start = time;
  }

  /** Sets that time from year, month, day, hour, minute, second and nanosecond, if they are one. */
  public void startAtLocal(int... fields) {
    int[] at = Arrays.copyOf(fields, 7);
    try {
      if (at[0] > 0 && at[0] <= 9999) {
        start =
            LocalDateTime.of(at[0], at[1], at[2], at[3], at[4], at[5], at[6])
                .atZone(input.options().zone())
                .toInstant();
      }
    } catch (DateTimeException e) {
      input.warn("the start time is not a valid date, so times count from 1970-01-01");
    }
  }

  /** The index after the last sample so far. */
  public long endSample() {
    return runs.isEmpty() ? 0 : runs.get(runs.size() - 1).endSample();
  }

  /**
   * Adds the next stored samples.
   *
   * @param firstSample at least {@link #endSample}; more makes a gap
   * @param seconds the time of the first of them
   */
  public void add(long firstSample, long count, double seconds) {
    if (firstSample > Limits.MAX_SAMPLE_INDEX - count
        || !(Math.abs(seconds) + count / rateHz < MAX_SECONDS)) {
      throw input.damaged("its times lie thousands of years apart");
    }
    if (count <= 0) {
      return;
    }
    if (!runs.isEmpty() && firstSample == endSample()) {
      Run last = runs.get(runs.size() - 1);
      if (Math.abs(seconds * 1e6 - last.offsetUs - last.count * 1e6 / rateHz) <= LEAST_STEP_US) {
        runs.set(runs.size() - 1, new Run(last.firstSample, last.count + count, last.offsetUs));
        return;
      }
    }
    if (runs.size() == MAX_RUNS) {
      throw input.error("it has more than " + MAX_RUNS + " gaps or clock steps; split the file");
    }
    runs.add(new Run(firstSample, count, Math.round(seconds * 1e6)));
  }

  /** Adds a marker at the nearest sample. */
  public void mark(double sample, double length, String text) {
    if (!(Math.abs(sample) <= (double) Limits.MAX_SAMPLE_INDEX)) {
      input.warn("a marker without a valid time is left out");
      return;
    }
    String kept = Input.shortened(text, MAX_MARKER_CHARS);
    if (kept.length() < text.length()) {
      input.warn("marker texts are cut to " + MAX_MARKER_CHARS + " characters");
    }
    markerChars += kept.length();
    if (markers.size() == MAX_MARKERS || markerChars > MAX_ALL_MARKER_CHARS) {
      throw input.error(
          "it has more than %d markers, or %d characters in them; split the file"
              .formatted(MAX_MARKERS, MAX_ALL_MARKER_CHARS));
    }
    long samples = length > 0 ? Math.min((long) Math.rint(length), Limits.MAX_SAMPLE_INDEX) : 0;
    markers.add(new Marker((long) Math.rint(sample), samples, kept));
  }

  /** Forgets the markers so far. */
  public void clearMarkers() {
    markers.clear();
    markerChars = 0;
  }

  List<Marker> markers() {
    return markers.stream().sorted(Comparator.comparingLong(Marker::sample)).toList();
  }

  List<Run> runs() {
    return runs;
  }

  long samples() {
    return runs.stream().mapToLong(Run::count).sum();
  }

  List<Gap> gaps() {
    List<Gap> gaps = new ArrayList<>();
    for (int i = 1; i < runs.size(); i++) {
      long end = runs.get(i - 1).endSample();
      if (runs.get(i).firstSample > end) {
        gaps.add(new Gap(end, runs.get(i).firstSample - end));
      }
    }
    return gaps;
  }

  /** The time of sample 0, if the file states it. */
  @Nullable Instant firstTime() {
    return start == null || runs.isEmpty()
        ? start
        : start.plus(runs.get(0).offsetUs, ChronoUnit.MICROS);
  }

  long timeUs(Run run, long sample) {
    long startUs =
        start == null
            ? -runs.get(0).offsetUs
            : start.getEpochSecond() * 1_000_000 + start.getNano() / 1000;
    return startUs + run.offsetUs + Math.round((sample - run.firstSample) * 1e6 / rateHz);
  }
}
