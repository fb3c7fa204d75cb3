package dev.phaselock.bridge.file.clock;

import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.Timeline;
import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.schemas.Limits;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Turns one time stamp for each stored sample into indices and fitted times, in bounded memory. A
 * lasting rise of the stamps is a gap. Where a sample counter rules that out, or the stamps fall,
 * the clock has leapt and the indices go on. Between such breaks, time is a straight line.
 */
public final class ClockFit {
  /** The loss that a counter reports when its value makes no sense. */
  public static final long UNKNOWN_LOSS = -1;

  /**
   * The lap of a counter that never repeats. It may only number the rows, so it rules no gap out.
   */
  public static final long ENDLESS = Limits.MAX_SAMPLE_INDEX;

  private static final int MAX_BREAKS = 200_000;
  private static final double LEAST_GAP_SAMPLES = 0.6;
  private static final double LEAST_BACKWARD_SECONDS = 0.1;
  private static final double RATE_TOLERANCE = 0.005;

  /** No burst is this late, and drift no longer matters to such a gap. */
  private static final double LONG_SECONDS = 5;

  /** Consecutive samples from {@code index} on, of which {@code stored} came before. */
  private record Stretch(long index, long stored, Line line) {}

  private final Input input;
  private final double rateHz;
  private final long lap;
  private final Stamps stamps;
  private final List<Stretch> stretches = new ArrayList<>();
  private Line line;
  private long added;
  private long judged;
  private long lost;
  private boolean museStamps;
  private int leaps;
  private String firstLeap = "";
  private int doubts;
  private long firstDoubt;

  /**
   * Starts a fit.
   *
   * @param lap the samples after which the counter repeats, or 0 if there is no counter
   */
  public ClockFit(Input input, double rateHz, long lap) {
    this.input = input;
    this.rateHz = rateHz;
    this.lap = lap;
    stamps = new Stamps(rateHz);
    line = new Line(rateHz);
    stretches.add(new Stretch(0, 0, line));
  }

  /**
   * Adds the next sample.
   *
   * @param countedLoss the samples missing before it by the counter, short of whole laps
   */
  public void add(double seconds, long countedLoss) {
    if (!(Math.abs(seconds) < Timeline.MAX_SECONDS)) {
      throw input.damaged("the time stamp of sample " + added + " is no time");
    }
    stamps.add(seconds - added++ / rateHz, countedLoss);
    if (stamps.size() == Stamps.CAPACITY) {
      judge(Stamps.CAPACITY - Stamps.MARGIN);
      stamps.dropFirst(Stamps.CAPACITY - 2 * Stamps.MARGIN);
    }
  }

  /** The stamps are muse-lsl's, which overstate each loss. */
  public void expectMuseStamps() {
    museStamps = true;
  }

  /** The true rate over the longest unbroken part. No sample may be added afterwards. */
  double fittedHz() {
    return longestLine().fittedHz();
  }

  /** How far the stamps of that part scatter. No sample may be added afterwards. */
  double scatterSeconds() {
    return longestLine().scatterSeconds();
  }

  /** Adds every sample to the timeline, and reports what was odd. */
  public void addTo(Timeline timeline) {
    double fittedHz = fittedHz();
    long piece = Math.max(1, Math.round(rateHz));
    for (int i = 0; i < stretches.size(); i++) {
      Stretch stretch = stretches.get(i);
      long end = endIndex(i);
      for (long index = stretch.index; index < end; index += piece) {
        timeline.add(index, Math.min(piece, end - index), stretch.line.seconds((double) index));
      }
    }
    if (Math.abs(fittedHz / rateHz - 1) > RATE_TOLERANCE) {
      input.warn(
          "the time stamps give %s Hz, not %s Hz; samples may be lost, or frequencies off by that ratio"
              .formatted(Numbers.plain(fittedHz, 5), Numbers.precise(rateHz)));
    }
    if (leaps > 0) {
      input.warn(
          "the clock leaps "
              + firstLeap
              + (leaps > 1 ? ", and " + (leaps - 1) + " more times" : "")
              + "; the indices go on");
    }
    if (doubts > 0) {
      input.warn(
          "the sample counter and the time stamps disagree %d times from sample %d on; gaps there are estimates"
              .formatted(doubts, firstDoubt));
    }
  }

  /** The index, with a fraction, at a time. Call {@link #addTo} first. */
  public double index(double seconds) {
    int best = 0;
    double bestDistance = Double.POSITIVE_INFINITY;
    for (int i = 0; i < stretches.size() && bestDistance > 0.5; i++) {
      double index = stretches.get(i).line.index(seconds);
      double distance = Math.max(stretches.get(i).index - index, index - (endIndex(i) - 1));
      if (distance < bestDistance) {
        best = i;
        bestDistance = distance;
      }
    }
    double index = stretches.get(best).line.index(seconds);
    // A time in a gap or a leap must not land on another stretch's samples.
    index = best == 0 ? index : Math.max(index, (double) endIndex(best - 1));
    return best + 1 == stretches.size()
        ? index
        : Math.min(index, stretches.get(best + 1).index - 1.0);
  }

  private long endIndex(int stretch) {
    long storedAfter = stretch + 1 < stretches.size() ? stretches.get(stretch + 1).stored : added;
    return stretches.get(stretch).index + storedAfter - stretches.get(stretch).stored;
  }

  private Line longestLine() {
    judge(stamps.size());
    return stretches.stream()
        .map(Stretch::line)
        .max(Comparator.comparingLong(Line::count))
        .orElseThrow();
  }

  /** Decides on each stamp of the batch before {@code end}. */
  private void judge(int end) {
    long firstInBatch = added - stamps.size();
    double least = Math.max(LEAST_GAP_SAMPLES / rateHz, 2 * stamps.jitterSeconds());
    for (int at = (int) (judged - firstInBatch); at < end; at++, judged++) {
      if (judged > 0) {
        long since = stretches.get(stretches.size() - 1).stored - firstInBatch;
        judge(at, (int) Math.max(0, since), least);
      }
      line.add(judged + lost, stamps.late(at) - lost / rateHz);
    }
  }

  private void judge(int at, int since, double least) {
    double jump = stamps.late(at) - stamps.late(at - 1);
    long counted = stamps.countedLoss(at);
    double backward = Math.max(least, LEAST_BACKWARD_SECONDS) + 1 / rateHz;
    if (jump < -backward && stamps.medianRise(at, since) < -backward) {
      leap(jump);
      return;
    }
    boolean raised = jump > least / 2 && stamps.staysAbove(at, stamps.late(at - 1) + least / 2);
    if (!raised && counted == 0) {
      return;
    }
    double rise = stamps.rise(at, since);
    boolean exact = least <= 1 / rateHz;
    boolean lasting = rise > least && (exact || rise > LONG_SECONDS || !stamps.isNearAnEnd(at));
    if (lap > 0 && counted != UNKNOWN_LOSS) {
      long laps = lasting ? Math.max(0, Math.round((rise * rateHz - counted) / lap)) : 0;
      long loss = counted + laps * lap;
      // A loss of whole laps is so unlikely that the times must fit it closely.
      double slack = least + 2 / rateHz + (counted == 0 ? 0 : RATE_TOLERANCE * rise);
      if (loss > 0 && Math.abs(loss / rateHz - rise) <= slack) {
        skip(loss);
        return;
      }
    }
    if (counted != 0 && doubts++ == 0) {
      firstDoubt = judged + lost;
    }
    if (lasting && lap > 0 && lap != ENDLESS && counted == 0) {
      leap(rise);
    } else if (lasting) {
      line = new Line(rateHz);
      long packets = museStamps ? MuseStamps.lostSamples(jump * rateHz, rateHz) : 0;
      skip(
          packets > 0
              ? packets
              : Math.round((rise > LONG_SECONDS || exact ? jump : rise) * rateHz));
    }
  }

  private void leap(double seconds) {
    if (leaps++ == 0) {
      firstLeap = "by " + Numbers.plain(seconds, 4) + " s at sample " + (judged + lost);
    }
    line = new Line(rateHz);
    skip(0);
  }

  private void skip(long samples) {
    if (stretches.size() == MAX_BREAKS) {
      throw input.error(
          "its time stamps break off more than " + MAX_BREAKS + " times; split the file");
    }
    lost += Math.max(0, samples);
    stretches.add(new Stretch(judged + lost, judged, line));
  }
}
