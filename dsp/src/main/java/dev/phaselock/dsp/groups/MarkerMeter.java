package dev.phaselock.dsp.groups;

import dev.phaselock.dsp.locking.AnalyticHistory;
import dev.phaselock.dsp.locking.PhasorRows;
import dev.phaselock.dsp.locking.PlvReading;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * Measures the windows that any member has marked. Members who mark the same text within half a
 * window of each other mean one window, and the one that ends first stands for it.
 */
final class MarkerMeter implements GroupMeter {
  private static final int MOST_WAITING = 10_000;
  private static final Comparator<MarkedWindow> BY_END =
      Comparator.comparingLong(MarkedWindow::endUs)
          .thenComparingLong(MarkedWindow::startUs)
          .thenComparing(MarkedWindow::label);

  private final Alignment.Listener listener;
  private final GroupDesign design;
  private AnalyticHistory history;

  /** For each member, in the order of their ends. */
  private final List<List<MarkedWindow>> waiting;

  MarkerMeter(GroupDesign design, Alignment.Listener listener) {
    this.design = design;
    this.listener = listener;
    history = new AnalyticHistory(design.plv());
    waiting =
        Stream.<List<MarkedWindow>>generate(ArrayList::new)
            .limit(design.pairs().members())
            .toList();
  }

  @Override
  public void mark(int member, List<MarkedWindow> windows) {
    for (MarkedWindow window : windows) {
      if (waiting.get(member).size() < MOST_WAITING) {
        waiting.get(member).add(window);
      } else {
        listener.skipped(member, window, "more than " + MOST_WAITING + " windows overlap");
      }
    }
    waiting.get(member).sort(BY_END);
  }

  @Override
  public void add(
      PhasorRows rows, long fromUs, long untilUs, BiConsumer<PlvReading, String> receiver) {
    history.add(rows);
    for (int member = next(); member >= 0 && first(member).endsBy(untilUs); member = next()) {
      MarkedWindow window = take(member);
      if (window.startUs() < fromUs) {
        skip(member, window);
      } else {
        long endUs = Math.min(untilUs, window.endUs());
        receiver.accept(history.read(window.startUs(), endUs), window.label());
      }
    }
    history.forgetBefore(
        waiting.stream()
            .flatMap(List::stream)
            .mapToLong(MarkedWindow::startUs)
            .reduce(untilUs, Math::min));
  }

  /** The member whose window ends first, or -1. */
  private int next() {
    int next = -1;
    for (int member = 0; member < waiting.size(); member++) {
      if (!waiting.get(member).isEmpty()
          && (next < 0 || BY_END.compare(first(member), first(next)) < 0)) {
        next = member;
      }
    }
    return next;
  }

  private MarkedWindow first(int member) {
    return waiting.get(member).get(0);
  }

  /** Removes a member's first window, and each other member's counterpart of it. */
  private MarkedWindow take(int member) {
    MarkedWindow window = waiting.get(member).remove(0);
    for (int other = 0; other < waiting.size(); other++) {
      if (other != member) {
        waiting.get(other).stream()
            .filter(each -> each.label().equals(window.label()))
            .filter(each -> 2 * Math.abs(each.startUs() - window.startUs()) < window.lengthUs())
            .min(Comparator.comparingLong(each -> Math.abs(each.startUs() - window.startUs())))
            .ifPresent(waiting.get(other)::remove);
      }
    }
    return window;
  }

  private void skip(int member, MarkedWindow window) {
    listener.skipped(member, window, "fewer than two members have samples throughout it");
  }

  @Override
  public void endSegment() {
    history = new AnalyticHistory(design.plv());
  }

  @Override
  public void finish() {
    for (int member = next(); member >= 0; member = next()) {
      skip(member, take(member));
    }
  }

  @Override
  public void save(StateWriter out) {
    waiting.forEach(windows -> MarkedWindow.save(windows, out));
    history.save(out);
  }

  @Override
  public void restore(StateReader in) {
    waiting.forEach(windows -> windows.addAll(MarkedWindow.restore(in)));
    history.restore(in);
  }
}
