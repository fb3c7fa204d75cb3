package dev.phaselock.dsp.groups;

import dev.phaselock.dsp.locking.AnalyticHistory;
import dev.phaselock.dsp.locking.PhasorRows;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Pairs the members' trials, which may overlap in time and come in any order, by their events.
 * Trials are taken in an order that their arrival has no part in: the earliest of each member's
 * next, once every member has one.
 */
final class TrialPairing {
  /** Members' stamps of one event differ by a sample or two, and events are further apart. */
  private static final long SAME_EVENT_US = 10_000;

  private static final long MAX_QUEUED_VALUES = 1 << 23;
  private static final long MAX_OPEN_VALUES = 1 << 23;
  private static final int MAX_OPEN = 10_000;

  private record Trial(int member, String recording, Stretch rows) {
    MarkedWindow window() {
      return rows.windows().get(0);
    }

    long values() {
      return rows.settled().length;
    }

    void save(StateWriter out) {
      out.putInt(member);
      out.putString(recording);
      rows.save(out);
    }

    static Trial restore(StateReader in) {
      return new Trial(in.getInt(), in.getString(), Stretch.restore(in));
    }
  }

  private final GroupDesign design;
  private final Alignment.Listener listener;
  private final GroupSummary summary;
  private final List<ArrayDeque<Trial>> queues;

  /** The events that some members have had and others not yet, the oldest first. */
  private final List<List<Trial>> open = new ArrayList<>();

  /** For each member, the recording of the trial that was taken last. */
  private final List<String> recordings;

  /** For each member, whether it has had a recording, which has ended. */
  private boolean[] ended;

  private long queuedValues;
  private long openValues;

  TrialPairing(GroupDesign design, Alignment.Listener listener, Coverage coverage) {
    this.design = design;
    this.listener = listener;
    summary = new GroupSummary(design, listener, coverage);
    ended = new boolean[design.pairs().members()];
    recordings = new ArrayList<>(Collections.nCopies(ended.length, ""));
    queues = Stream.generate(ArrayDeque<Trial>::new).limit(ended.length).toList();
  }

  void add(int member, String recording, Stretch rows) {
    ended[member] = false;
    queue(new Trial(member, recording, rows));
    while (queues.stream().noneMatch(ArrayDeque::isEmpty) || queuedValues > MAX_QUEUED_VALUES) {
      takeEarliest();
    }
  }

  void end(int member) {
    ended[member] = true;
  }

  boolean haveAllEnded() {
    return IntStream.range(0, ended.length).allMatch(member -> ended[member]);
  }

  void finish() {
    while (queuedValues > 0) {
      takeEarliest();
    }
    while (!open.isEmpty()) {
      close(0);
    }
    summary.finish();
  }

  private void queue(Trial trial) {
    queues.get(trial.member()).add(trial);
    queuedValues += trial.values();
  }

  private void takeEarliest() {
    Trial trial =
        queues.stream()
            .filter(queue -> !queue.isEmpty())
            .min(Comparator.comparingLong(queue -> queue.element().window().startUs()))
            .orElseThrow()
            .remove();
    queuedValues -= trial.values();
    if (!trial.recording().equals(recordings.set(trial.member(), trial.recording()))) {
      listener.change(Alignment.Change.JOINED, trial.member(), trial.window().startUs());
      // The trials of the member's earlier recording belong to other events.
      for (int i = 0; i < open.size(); i++) {
        if (open.get(i).stream().anyMatch(other -> other.member() == trial.member())) {
          close(i--);
        }
      }
    }
    int event = eventOf(trial);
    open.get(event).add(trial);
    openValues += trial.values();
    if (open.get(event).size() == queues.size()) {
      close(event);
    }
    while (openValues > MAX_OPEN_VALUES || open.size() > MAX_OPEN) {
      close(0);
    }
  }

  /** Those who never met share no time, so their trials of one label are paired in turn. */
  private int eventOf(Trial trial) {
    int found = -1;
    for (int i = 0; i < open.size(); i++) {
      MarkedWindow other = open.get(i).get(0).window();
      boolean sameLabel = other.label().equals(trial.window().label());
      boolean fits =
          design.pseudo()
              ? sameLabel
              : Math.abs(other.startUs() - trial.window().startUs()) <= SAME_EVENT_US;
      if (fits && open.get(i).stream().noneMatch(each -> each.member() == trial.member())) {
        if (sameLabel) {
          return i;
        }
        found = found < 0 ? i : found;
      }
    }
    if (found < 0) {
      open.add(new ArrayList<>());
    }
    return found < 0 ? open.size() - 1 : found;
  }

  private void close(int event) {
    List<Trial> trials = open.remove(event);
    openValues -= trials.stream().mapToLong(Trial::values).sum();
    trials.sort(Comparator.comparingInt(Trial::member));
    if (trials.size() < 2 || !measure(trials)) {
      Trial first = trials.get(0);
      listener.skipped(first.member(), first.window(), "no other member has its event");
    }
  }

  /** Measures what the trials share, and returns whether that is enough for a window. */
  private boolean measure(List<Trial> trials) {
    Trial first = trials.get(0);
    long startUs = Long.MIN_VALUE;
    long endUs = Long.MAX_VALUE;
    long firstRow = Long.MIN_VALUE;
    long endRow = Long.MAX_VALUE;
    for (Trial trial : trials) {
      long moved = rowsMoved(trial, first);
      MarkedWindow window = (design.pseudo() ? first : trial).window();
      startUs = Math.max(startUs, window.startUs());
      endUs = Math.min(endUs, window.startUs() + trial.window().lengthUs());
      firstRow = Math.max(firstRow, trial.rows().firstRow() + moved);
      endRow = Math.min(endRow, trial.rows().endRow() + moved);
    }
    if (Math.min(endRow, design.rowAt(endUs)) - Math.max(firstRow, design.rowAt(startUs)) < 2) {
      return false;
    }
    PhasorRows rows = SideBySide.absent(design, firstRow, (int) (endRow - firstRow));
    for (Trial trial : trials) {
      int skipped = (int) (firstRow - trial.rows().firstRow() - rowsMoved(trial, first));
      SideBySide.copy(design, trial.rows(), skipped, trial.member(), rows);
      if (design.pseudo()) {
        SideBySide.moveCarrier(
            design, trial.window().startUs() - first.window().startUs(), trial.member(), rows);
      }
    }
    AnalyticHistory history = new AnalyticHistory(design.plv());
    history.add(rows);
    summary.add(
        new GroupWindow(
            history.read(startUs, endUs),
            trials.stream()
                .map(trial -> trial.window().label())
                .distinct()
                .collect(Collectors.joining("/")),
            trials.stream().map(Trial::member).toList(),
            trials.stream().map(Trial::recording).toList()));
    return true;
  }

  private long rowsMoved(Trial trial, Trial first) {
    return design.pseudo() ? first.rows().firstRow() - trial.rows().firstRow() : 0;
  }

  void save(StateWriter out) {
    out.putBooleans(ended);
    out.putStrings(recordings);
    save(queues.stream().flatMap(ArrayDeque::stream).toList(), out);
    out.putInt(open.size());
    open.forEach(trials -> save(trials, out));
    summary.save(out);
  }

  private static void save(List<Trial> trials, StateWriter out) {
    out.putInt(trials.size());
    trials.forEach(trial -> trial.save(out));
  }

  void restore(StateReader in) {
    ended = in.getBooleans();
    Collections.copy(recordings, in.getStrings());
    restoreTrials(in).forEach(this::queue);
    for (int left = in.getInt(); left > 0; left--) {
      open.add(restoreTrials(in));
    }
    openValues = open.stream().flatMap(List::stream).mapToLong(Trial::values).sum();
    summary.restore(in);
  }

  private static List<Trial> restoreTrials(StateReader in) {
    List<Trial> trials = new ArrayList<>();
    for (int left = in.getInt(); left > 0; left--) {
      trials.add(Trial.restore(in));
    }
    return trials;
  }
}
