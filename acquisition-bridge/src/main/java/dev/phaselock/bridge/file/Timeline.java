package dev.phaselock.bridge.file;

import dev.phaselock.bridge.file.RecordingInfo.Gap;
import dev.phaselock.bridge.file.Runs.Run;
import dev.phaselock.bridge.text.ForeignText;
import dev.phaselock.schemas.Limits;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Gives each stored sample its index and its time, and collects the markers. */
public final class Timeline {
  /** Times beyond this, some 3000 years, come from damage. */
  public static final double MAX_SECONDS = 1e11;

  public static final int MAX_MARKERS = 500_000;
  public static final int MAX_ALL_MARKER_CHARS = 20_000_000;
  private static final int MAX_MARKER_CHARS = 1000;

  /** Longer than any gap that is filled, so that no window spans the joint. */
  static final double UNKNOWN_PAUSE_SECONDS = 1;

  static final String UNKNOWN_PAUSE_WARNING =
      "it joins pieces without saying how far apart; a gap of 1 s stands at each joint";

  private final Input input;
  private final double rateHz;
  private final Runs runs;
  private final List<Marker> markers = new ArrayList<>();
  private final List<Notice> notices = new ArrayList<>();
  private final NavigableSet<Long> pauses = new TreeSet<>();
  private long markerChars;
  private boolean epoched;
  private @Nullable Instant start;

  public Timeline(Input input, double rateHz) {
    this.input = input;
    this.rateHz = rateHz;
    runs = new Runs(input, rateHz);
  }

  /** Sets the time from which seconds are counted. */
  public void startAt(Instant time) {
    start = Math.abs((double) time.getEpochSecond()) < MAX_SECONDS ? time : null;
  }

  /** Sets that time from the fields of {@link #instant}, if they are a time. */
  public void startAtLocal(int... fields) {
    start = instant(fields);
  }

  /** Year, month, day, hour, minute, second and nanosecond in the user's zone. Null for year 0. */
  public @Nullable Instant instant(int... fields) {
    int[] at = Arrays.copyOf(fields, 7);
    try {
      return at[0] == 0
          ? null
          : LocalDateTime.of(at[0], at[1], at[2], at[3], at[4], at[5], at[6])
              .atZone(input.options().zone())
              .toInstant();
    } catch (DateTimeException e) {
      input.warn("a time that it states is not a valid date, and is not used");
      return null;
    }
  }

  /** The fields of a time written as YYYYMMDDhhmmss and the digits of a fraction. */
  public static int[] compactTime(String digits) {
    int[] fields = new int[7];
    if (digits.matches("\\d{14,23}")) {
      int[] bounds = {0, 4, 6, 8, 10, 12, 14, 23};
      Arrays.setAll(
          fields, i -> Integer.parseInt(digits + "000000000", bounds[i], bounds[i + 1], 10));
    }
    return fields;
  }

  /** The index after the last sample so far. */
  public long endSample() {
    return runs.endSample();
  }

  /**
   * Adds the next stored samples.
   *
   * @param firstSample at least {@link #endSample}; more makes a gap
   * @param seconds the time of the first of them
   */
  public void add(long firstSample, long count, double seconds) {
    runs.add(firstSample, count, seconds);
  }

  /** Adds a marker at the nearest sample. */
  public void mark(double sample, double length, String text) {
    if (!(Math.abs(sample) <= (double) Limits.MAX_SAMPLE_INDEX)) {
      input.warn("a marker without a valid time is left out");
      return;
    }
    String kept = ForeignText.shortened(text, MAX_MARKER_CHARS);
    if (kept.length() < text.length()) {
      input.warn("marker texts are cut to " + MAX_MARKER_CHARS + " characters");
    }
    markerChars += kept.length();
    expectMarkers(markers.size() + 1L);
    long samples = length > 0 ? Math.min((long) Math.rint(length), Limits.MAX_SAMPLE_INDEX) : 0;
    markers.add(new Marker((long) Math.rint(sample), samples, kept));
  }

  /** Adds a marker whose place counts only stored samples. All samples must have been added. */
  public void markStored(double stored, double length, String text) {
    mark(indexOf(stored), length, text);
  }

  /**
   * Adds the next stored samples as an epoch, after a gap, with a marker at its time zero.
   *
   * @param seconds the time of its first sample, which may lie before the end of the last epoch
   * @param zeroOffset the samples from its first one to time zero, which may lie outside it
   */
  public void addEpoch(long count, double seconds, long zeroOffset, String label) {
    long first = addEpoch(count, seconds, label);
    epochZero(first, zeroOffset);
    mark((double) (first + zeroOffset), 0, label);
  }

  /** Says where time zero of the epoch just added lies, since it may hold other events too. */
  public void epochZero(long first, long zeroOffset) {
    notices.add(new Notice("epoch-zero", first, 0, "", Long.toString(zeroOffset)));
  }

  /** Adds an epoch without a marker, and returns its first index. */
  public long addEpoch(long count, double seconds, String label) {
    long first =
        runs().isEmpty() ? 0 : endSample() + (long) Math.ceil(UNKNOWN_PAUSE_SECONDS * rateHz);
    add(first, count, seconds);
    markerChars += label.length();
    expectMarkers(notices.size() / 2 + 1L);
    notices.add(
        new Notice("epoch", first, count, "", ForeignText.shortened(label, MAX_MARKER_CHARS)));
    epoched = true;
    return first;
  }

  /** Adds an event about some stored samples. All samples must have been added. */
  public void noteStored(String kind, long stored, long length, String detail) {
    markerChars += detail.length();
    expectMarkers(notices.size() + 1L);
    notices.add(new Notice(kind, (long) indexOf((double) stored), length, "", detail));
  }

  /** The index of the nearest stored sample, which counts the gaps before it. */
  public double indexOf(double stored) {
    return runs.indexOf(stored);
  }

  /**
   * Notes that an unknown time passed before a stored sample. Markers are still placed as if it had
   * not, and move with their samples when the file has been read.
   */
  public void pauseBefore(long stored) {
    if (stored > 0 && stored < samples()) {
      pauses.add((long) indexOf((double) stored));
    }
  }

  /** Puts a gap at each pause. */
  void openPauses() {
    if (pauses.isEmpty()) {
      return;
    }
    input.warn(UNKNOWN_PAUSE_WARNING);
    long gap = (long) Math.ceil(UNKNOWN_PAUSE_SECONDS * rateHz);
    long[] joints = pauses.stream().mapToLong(each -> each).toArray();
    LongUnaryOperator moved =
        sample -> sample + gap * Math.abs(Arrays.binarySearch(joints, sample) + 1);
    runs.move(pauses, moved);
    markers.replaceAll(
        each -> new Marker(moved.applyAsLong(each.sample()), each.length(), each.text()));
    notices.replaceAll(
        each ->
            new Notice(
                each.kind(), moved.applyAsLong(each.sample()), each.length(), "", each.detail()));
    pauses.clear();
  }

  /** Moves every time. */
  void correct(ClockCorrection clock) {
    runs.retime((double) (originUs() - clock.fromUs()) / 1e6, clock.drift());
    start = Instant.EPOCH.plus(clock.toUs(), ChronoUnit.MICROS);
  }

  /** The wall time of any index. There must be samples. */
  long timeUs(long sample) {
    return timeUs(runs.at(sample), sample);
  }

  boolean isEpoched() {
    return epoched;
  }

  /** Refuses more markers than the limit, before they are read. */
  public void expectMarkers(long count) {
    if (count > MAX_MARKERS || markerChars > MAX_ALL_MARKER_CHARS) {
      throw input.error(
          "it has more than %d markers, or %d characters in them; split the file"
              .formatted(MAX_MARKERS, MAX_ALL_MARKER_CHARS));
    }
  }

  void clearMarkers() {
    markers.clear();
    markerChars = 0;
  }

  List<Marker> markers() {
    return markers.stream().sorted(Comparator.comparingLong(Marker::sample)).toList();
  }

  List<Notice> notices() {
    return notices.stream().sorted(Comparator.comparingLong(Notice::sample)).toList();
  }

  List<Run> runs() {
    return runs.all();
  }

  /** The stored samples so far. */
  public long samples() {
    return runs.samples();
  }

  List<Gap> gaps() {
    return runs.gaps();
  }

  /** The time of sample 0, if the file states it. */
  @Nullable Instant firstTime() {
    return start == null || runs().isEmpty()
        ? start
        : start.plus(runs().get(0).offsetUs(), ChronoUnit.MICROS);
  }

  long timeUs(Run run, long sample) {
    return originUs() + run.offsetUs() + Math.round((sample - run.firstSample()) * 1e6 / rateHz);
  }

  /** The wall time from which the runs' offsets count. */
  private long originUs() {
    if (start != null) {
      return start.getEpochSecond() * 1_000_000 + start.getNano() / 1000;
    }
    // Two files cut from one session may keep different first epochs.
    return epoched || runs().isEmpty() ? 0 : -runs().get(0).offsetUs();
  }
}
