package dev.phaselock.bridge.live;

import dev.phaselock.bridge.live.device.Cue;
import dev.phaselock.schemas.Marker;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.LongUnaryOperator;

/** Markers that wait for their samples, whose arrival settles their index. Thread-safe. */
final class CueQueue {
  private static final int MAX_WAITING = 10_000;

  /** Keeps a block well within its limit, however long the texts are. */
  private static final int MAX_PER_BLOCK = 500;

  private record Waiting(Cue cue, long order) {}

  private final PriorityQueue<Waiting> waiting =
      new PriorityQueue<>(
          Comparator.<Waiting>comparingLong(each -> each.cue.timeUs())
              .thenComparingLong(Waiting::order));
  private long added;
  private long dropped;
  private boolean foreignClock;
  private boolean warned;

  synchronized void add(Cue cue) {
    foreignClock |= cue.foreignClock();
    if (waiting.size() < MAX_WAITING) {
      waiting.add(new Waiting(cue, added++));
    } else {
      dropped++;
    }
  }

  /**
   * Takes the markers before {@code endSample}. Those from before the recording are no part of it.
   */
  synchronized List<Marker> take(long endSample, LongUnaryOperator sampleAtTimeUs) {
    List<Marker> markers = new ArrayList<>();
    while (!waiting.isEmpty() && markers.size() < MAX_PER_BLOCK) {
      long sample = sampleAtTimeUs.applyAsLong(waiting.element().cue.timeUs());
      if (sample >= endSample) {
        break;
      }
      String text = waiting.remove().cue.text();
      if (sample >= 0) {
        markers.add(new Marker(sample, 0, text));
      }
    }
    return markers;
  }

  /** What the user should hear about the markers so far, once. */
  synchronized List<String> takeWarnings() {
    if (warned || !foreignClock) {
      return List.of();
    }
    warned = true;
    return List.of(
        "markers are timed by their arrival, since their stamps are not on the sender's LSL clock; stamp them with local_clock()");
  }

  synchronized long dropped() {
    return dropped;
  }
}
