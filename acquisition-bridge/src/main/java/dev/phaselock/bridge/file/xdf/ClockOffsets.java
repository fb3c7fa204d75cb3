package dev.phaselock.bridge.file.xdf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * Maps a sender's clock onto the recorder's. The offsets that the recorder measured are fitted with
 * a line, by medians since some were delayed, and with a new line after each reset of the clock.
 */
final class ClockOffsets {
  private static final double RESET_SECONDS = 1;

  /** Offsets are measured about every 5 s. */
  private static final double UNMEASURED_SECONDS = 10;

  private record Point(double time, double offset) {}

  private record Era(double from, double to, double offsetAtFrom, double drift) {
    double offset(double time) {
      return offsetAtFrom + drift * (time - from);
    }

    double distance(double time) {
      return Math.max(0, Math.max(from - time, time - to));
    }
  }

  private final List<Point> points = new ArrayList<>();

  void add(double time, double offset) {
    if (!Double.isFinite(time + offset)) {
      return;
    }
    Point point = new Point(time, offset);
    int last = points.size() - 1;
    if (last > 0 && isReset(points.get(last), point) && !isReset(points.get(last - 1), point)) {
      points.remove(last);
    }
    points.add(point);
  }

  /** A function that must be given a stream's stamps in their order. */
  DoubleUnaryOperator toRecorderClock() {
    List<Era> eras = new ArrayList<>();
    int from = 0;
    for (int i = 1; i <= points.size(); i++) {
      if (i == points.size() || isReset(points.get(i - 1), points.get(i))) {
        eras.add(fit(points.subList(from, i)));
        from = i;
      }
    }
    return eras.isEmpty() ? stamp -> stamp : new Mapping(eras);
  }

  private static boolean isReset(Point before, Point after) {
    return after.time < before.time || Math.abs(after.offset - before.offset) > RESET_SECONDS;
  }

  private static Era fit(List<Point> era) {
    int half = (era.size() + 1) / 2;
    double[] slopes = new double[era.size() - half];
    Arrays.setAll(
        slopes,
        i ->
            (era.get(i + half).offset - era.get(i).offset)
                / Math.max(1e-3, era.get(i + half).time - era.get(i).time));
    double drift = slopes.length == 0 ? 0 : median(slopes);
    double from = era.get(0).time;
    double offset =
        median(
            era.stream().mapToDouble(each -> each.offset - drift * (each.time - from)).toArray());
    return new Era(from, era.get(era.size() - 1).time, offset, drift);
  }

  private static double median(double[] values) {
    Arrays.sort(values);
    return (values[values.length / 2] + values[(values.length - 1) / 2]) / 2;
  }

  private static final class Mapping implements DoubleUnaryOperator {
    private final List<Era> eras;
    private int era;
    private double last = Double.NaN;

    Mapping(List<Era> eras) {
      this.eras = eras;
    }

    @Override
    public double applyAsDouble(double stamp) {
      while (era + 1 < eras.size() && belongsToNext(stamp)) {
        era++;
        last = Double.NaN;
      }
      last = stamp;
      return stamp + eras.get(era).offset(stamp);
    }

    /** A reset shows as a jump of the stamps. Without one, only the eras' spans can tell. */
    private boolean belongsToNext(double stamp) {
      Era now = eras.get(era);
      Era next = eras.get(era + 1);
      double jump = stamp - last;
      if (Math.abs(jump) < RESET_SECONDS / 2) {
        return now.distance(stamp) > UNMEASURED_SECONDS && next.distance(stamp) == 0;
      }
      double change = next.offsetAtFrom - now.offset(now.to);
      boolean undoesChange = stamp > now.to && Math.abs(jump + change) < Math.abs(change) / 4;
      return undoesChange || (jump < 0 && change > 0) || next.distance(stamp) < now.distance(stamp);
    }
  }
}
