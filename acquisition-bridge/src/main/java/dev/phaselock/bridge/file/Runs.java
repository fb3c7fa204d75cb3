package dev.phaselock.bridge.file;

import dev.phaselock.bridge.file.RecordingInfo.Gap;
import dev.phaselock.schemas.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.function.LongUnaryOperator;
import java.util.function.ToLongFunction;

/** A file's stored samples, as stretches without a gap or a step of the clock. */
final class Runs {
  private static final int MAX_RUNS = 1_000_000;

  /** A smaller step of the clock is left until it has grown. */
  private static final double LEAST_STEP_US = 21;

  /** Consecutive samples whose times follow from the first by the nominal rate. */
  record Run(long firstSample, long storedBefore, long count, long offsetUs) {
    long endSample() {
      return firstSample + count;
    }
  }

  private final Input input;
  private final double rateHz;
  private final List<Run> runs = new ArrayList<>();

  Runs(Input input, double rateHz) {
    this.input = input;
    this.rateHz = rateHz;
  }

  void add(long firstSample, long count, double seconds) {
    if (firstSample > Limits.MAX_SAMPLE_INDEX - count
        || !(Math.abs(seconds) + count / rateHz < Timeline.MAX_SECONDS)) {
      throw input.damaged("its times lie thousands of years apart");
    }
    if (count <= 0) {
      return;
    }
    if (!runs.isEmpty() && firstSample == endSample()) {
      Run last = runs.get(runs.size() - 1);
      if (Math.abs(seconds * 1e6 - last.offsetUs - last.count * 1e6 / rateHz) <= LEAST_STEP_US) {
        runs.set(
            runs.size() - 1,
            new Run(last.firstSample, last.storedBefore, last.count + count, last.offsetUs));
        return;
      }
    }
    if (runs.size() == MAX_RUNS) {
      throw input.error("it has more than " + MAX_RUNS + " gaps or clock steps; split the file");
    }
    runs.add(new Run(firstSample, samples(), count, Math.round(seconds * 1e6)));
  }

  List<Run> all() {
    return runs;
  }

  long endSample() {
    return runs.isEmpty() ? 0 : runs.get(runs.size() - 1).endSample();
  }

  long samples() {
    return runs.isEmpty()
        ? 0
        : runs.get(runs.size() - 1).storedBefore + runs.get(runs.size() - 1).count;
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

  /** The last run that starts at or before this index, or else the first. */
  Run at(long sample) {
    return runs.get(lastRunUpTo(sample, Run::firstSample));
  }

  double indexOf(double stored) {
    double nearest = Math.rint(stored);
    int low = lastRunUpTo((long) nearest, Run::storedBefore);
    return runs.isEmpty()
        ? nearest
        : nearest + runs.get(low).firstSample - runs.get(low).storedBefore;
  }

  /**
   * Cuts the runs at the joints, and gives each piece a new index and the time that goes with it.
   */
  void move(NavigableSet<Long> joints, LongUnaryOperator moved) {
    for (Run run : removeAll()) {
      for (long from = run.firstSample; from < run.endSample(); ) {
        long end =
            Math.min(
                run.endSample(), Objects.requireNonNullElse(joints.higher(from), Long.MAX_VALUE));
        long first = moved.applyAsLong(from);
        add(first, end - from, run.offsetUs / 1e6 + (first - run.firstSample) / rateHz);
        from = end;
      }
    }
  }

  /** Shifts and then stretches every time. A drift becomes small steps at whole seconds. */
  void retime(double shiftSeconds, double drift) {
    for (Run run : removeAll()) {
      long piece = drift == 0 ? run.count : Math.max(1, Math.round(rateHz));
      for (long n = 0; n < run.count; n += piece) {
        double seconds = shiftSeconds + run.offsetUs / 1e6 + n / rateHz;
        add(run.firstSample + n, Math.min(piece, run.count - n), seconds * (1 + drift));
      }
    }
  }

  private List<Run> removeAll() {
    List<Run> all = List.copyOf(runs);
    runs.clear();
    return all;
  }

  private int lastRunUpTo(long place, ToLongFunction<Run> start) {
    int low = 0;
    for (int high = runs.size() - 1; low < high; ) {
      int middle = (low + high + 1) >>> 1;
      if (start.applyAsLong(runs.get(middle)) <= place) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }
}
