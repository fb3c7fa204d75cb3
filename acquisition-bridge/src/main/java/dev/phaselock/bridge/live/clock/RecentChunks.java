package dev.phaselock.bridge.live.clock;

import java.util.ArrayDeque;
import java.util.Deque;

/** The trusted chunks of the last two seconds, against which a step is measured. */
final class RecentChunks {
  private static final long RECENT_US = 2_000_000;
  private static final int LEAST = 16;
  private static final int MOST = 1000;

  private record Sighting(long sample, double timeUs, long arrivalUs, double transitUs) {}

  private final Deque<Sighting> recent = new ArrayDeque<>();

  void add(long sample, double timeUs, long arrivalUs, double transitUs) {
    recent.add(new Sighting(sample, timeUs, arrivalUs, transitUs));
    while (recent.size() > MOST
        || (recent.size() > LEAST && arrivalUs - recent.getFirst().arrivalUs > RECENT_US)) {
      recent.removeFirst();
    }
  }

  /** Moves their times along with a fit that was moved. */
  void shift(double byUs) {
    for (int left = recent.size(); left > 0; left--) {
      Sighting old = recent.removeFirst();
      recent.add(new Sighting(old.sample, old.timeUs + byUs, old.arrivalUs, old.transitUs));
    }
  }

  double leastTransitUs() {
    return recent.stream().mapToDouble(Sighting::transitUs).min().orElse(0);
  }

  double[] latenessUs(RunningFit fit) {
    return recent.stream().mapToDouble(each -> each.timeUs - fit.timeUs(each.sample)).toArray();
  }
}
