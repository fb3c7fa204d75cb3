package dev.phaselock.dsp.summary;

import dev.phaselock.dsp.locking.PlvReading;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Summarizes one band's windows by label, in memory that does not grow with their number. */
public final class Summary {
  public static final int STATE_VERSION = 1;

  /** Beyond this, the label that holds the most is tested early, with fewer surrogates. */
  private static final long MAX_HELD_VALUES = 1 << 21;

  /**
   * What became of the windows.
   *
   * @param windows how many came
   * @param labelled how many of them had a label that counts
   * @param beyondLabels how many were left out, since there were too many labels
   */
  public record Outcome(
      List<SummaryReading> labels, long windows, long labelled, long beyondLabels) {}

  private final SummaryDesign design;
  private final Map<String, LabelSummary> labels = new TreeMap<>();
  private long windows;
  private long labelled;
  private long beyondLabels;

  public Summary(SummaryDesign design) {
    this.design = design;
  }

  /**
   * Takes the next window.
   *
   * @param present for each lead, whether it has samples throughout
   */
  public void add(String text, PlvReading reading, boolean[] present) {
    windows++;
    String label = design.selection().labels().apply(text).orElse(null);
    if (label == null) {
      return;
    }
    labelled++;
    boolean[] usable = present.clone();
    for (int lead = 0; design.selection().settledOnly() && lead < usable.length; lead++) {
      usable[lead] &= reading.settled()[lead];
    }
    float[] cells = design.cells(reading.plv(), reading.measures(), usable);
    if (IntStream.range(0, design.pairs()).allMatch(pair -> Float.isNaN(cells[pair]))) {
      return;
    }
    if (!labels.containsKey(label) && labels.size() >= design.maxLabels()) {
      beyondLabels++;
      return;
    }
    labels
        .computeIfAbsent(label, unused -> new LabelSummary(design, reading.startSample()))
        .add(reading, cells, usable);
    while (labels.values().stream().mapToLong(LabelSummary::heldValues).sum() > MAX_HELD_VALUES) {
      labels.values().stream()
          .max(Comparator.comparingLong(LabelSummary::heldValues))
          .orElseThrow()
          .testAll();
    }
  }

  /** Gives the summary of the windows so far, and starts again. */
  public Outcome finish() {
    Outcome outcome =
        new Outcome(
            labels.entrySet().stream().map(each -> each.getValue().finish(each.getKey())).toList(),
            windows,
            labelled,
            beyondLabels);
    labels.clear();
    windows = 0;
    labelled = 0;
    beyondLabels = 0;
    return outcome;
  }

  public void save(StateWriter out) {
    out.putLong(windows);
    out.putLong(labelled);
    out.putLong(beyondLabels);
    out.putInt(labels.size());
    labels.forEach(
        (label, summary) -> {
          out.putString(label);
          summary.save(out);
        });
  }

  public void restore(StateReader in) {
    windows = in.getLong();
    labelled = in.getLong();
    beyondLabels = in.getLong();
    for (int left = in.getInt(); left > 0; left--) {
      LabelSummary summary = new LabelSummary(design, 0);
      labels.put(in.getString(), summary);
      summary.restore(in);
    }
  }
}
