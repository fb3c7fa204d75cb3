package dev.phaselock.dsp.groups;

import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Cuts one member's marked windows out of its rows, each as a stretch of its own. */
public final class TrialCutter {
  private final GroupDesign design;
  private final Consumer<Stretch> trials;
  private final Consumer<MarkedWindow> broken;

  /** Consecutive rows, back to the start of the earliest window that waits. */
  private final ArrayDeque<Stretch> held = new ArrayDeque<>();

  private final List<MarkedWindow> waiting = new ArrayList<>();

  /** Gives {@code broken} each window that reaches into a gap or beyond the recording. */
  public TrialCutter(GroupDesign design, Consumer<Stretch> trials, Consumer<MarkedWindow> broken) {
    this.design = design;
    this.trials = trials;
    this.broken = broken;
  }

  public void add(Stretch stretch) {
    if (stretch.fresh()) {
      finish();
    }
    held.add(stretch);
    for (MarkedWindow window : stretch.windows()) {
      if (window.startsBefore((stretch.firstRow() - 1) * design.periodUs())) {
        broken.accept(window);
      } else {
        waiting.add(window);
      }
    }
    for (int i = 0; i < waiting.size(); i++) {
      if (waiting.get(i).endsBy(stretch.endRow() * design.periodUs())) {
        trials.accept(cut(waiting.remove(i--)));
      }
    }
    long needed =
        waiting.stream()
            .mapToLong(window -> design.rowAt(window.startUs()))
            .reduce(Long.MAX_VALUE, Math::min);
    while (!held.isEmpty() && held.element().endRow() <= needed) {
      held.remove();
    }
  }

  public void finish() {
    waiting.forEach(broken);
    waiting.clear();
    held.clear();
  }

  private Stretch cut(MarkedWindow window) {
    int channels = design.pairs().channels();
    long first = Math.max(held.element().firstRow(), design.rowAt(window.startUs()));
    long end = Math.min(held.getLast().endRow(), design.rowAt(window.endUs()));
    int size = (int) (end - first) * channels;
    Stretch trial =
        new Stretch(
            first,
            (int) (end - first),
            true,
            new float[2 * size],
            new float[design.plv().needsAmplitude() ? size : 0],
            new boolean[size],
            List.of(window));
    for (Stretch part : held) {
      long row = Math.max(first, part.firstRow());
      long values = (Math.min(end, part.endRow()) - row) * channels;
      if (values > 0) {
        int from = (int) (row - part.firstRow()) * channels;
        int to = (int) (row - first) * channels;
        System.arraycopy(part.phasors(), 2 * from, trial.phasors(), 2 * to, 2 * (int) values);
        System.arraycopy(part.settled(), from, trial.settled(), to, (int) values);
        if (trial.amplitudeUv().length > 0) {
          System.arraycopy(part.amplitudeUv(), from, trial.amplitudeUv(), to, (int) values);
        }
      }
    }
    return trial;
  }

  public void save(StateWriter out) {
    MarkedWindow.save(waiting, out);
    out.putInt(held.size());
    held.forEach(stretch -> stretch.save(out));
  }

  public void restore(StateReader in) {
    waiting.addAll(MarkedWindow.restore(in));
    for (int left = in.getInt(); left > 0; left--) {
      held.add(Stretch.restore(in));
    }
  }
}
