package dev.phaselock.jobs.epochs;

import dev.phaselock.dsp.epochs.TrialSamples;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.jobs.stage.Mark;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.Stage;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Sums the trials of each label, and emits their records when the recording ends. */
final class EpochsStage implements Stage {
  /** So many names are enough for one message. */
  private static final int NAMES_SHOWN = 10;

  private final EpochRecords records;
  private final Output output;
  private final EpochLabels labels;
  private final int mostLabels;
  private final EpochCutter cutter;
  private final Map<String, LabelTrials> conditions = new TreeMap<>();

  /** The first in the alphabet of the texts that were not asked for. */
  private final TreeSet<String> otherTexts = new TreeSet<>();

  private String epochLabel = "";
  private boolean full;
  private long lastSample;

  EpochsStage(EpochRecords records, EpochLabels labels, int mostLabels) {
    this.records = records;
    this.labels = labels;
    this.mostLabels = mostLabels;
    output = records.output();
    cutter = new EpochCutter(records.design(), records.layout(), this::measure);
  }

  @Override
  public void marker(Marker marker) {
    if (!cutter.byEpochs()) {
      expect(marker.sample(), marker.text());
    }
  }

  /** An epoch may also hold its neighbours' markers, which would count their trials twice. */
  @Override
  public void notice(Notice notice) {
    if (notice.kind().equals("epoch")) {
      epochLabel = notice.detail();
    } else if (notice.kind().equals("epoch-zero") && notice.detail().matches("-?\\d{1,12}")) {
      if (!cutter.byEpochs()) {
        otherTexts.clear();
      }
      long zeroOffset = Long.parseLong(notice.detail());
      cutter.useEpochs(zeroOffset);
      expect(notice.sample() + zeroOffset, epochLabel);
    }
  }

  private void expect(long onset, String text) {
    List<String> found = labels.of(text);
    if (found.isEmpty() && otherTexts.add(text) && otherTexts.size() > NAMES_SHOWN) {
      otherTexts.pollLast();
    }
    for (String label : found) {
      try {
        cutter.add(onset, label);
      } catch (IllegalArgumentException e) {
        skip(new Marker(onset, 0, label), ": " + e.getMessage());
      }
    }
  }

  @Override
  public void samples(Samples samples) {
    lastSample = samples.endSample() - 1;
    cutter.add(samples);
  }

  @Override
  public void marked(Mark mark) {
    cutter.add(mark);
  }

  private void measure(Marker marker, TrialSamples trial, boolean marked) {
    if (conditions.size() >= mostLabels && !conditions.containsKey(marker.text())) {
      refuse(marker);
      return;
    }
    boolean counted =
        conditions
            .computeIfAbsent(marker.text(), text -> new LabelTrials(text, records))
            .add(trial, marked);
    List<String> lacking =
        IntStream.range(0, trial.usable().length)
            .filter(c -> !trial.usable()[c])
            .mapToObj(records.names()::get)
            .toList();
    if (!lacking.isEmpty()) {
      skip(marker, " for " + some(lacking) + ": samples in it are missing, flat or rejected");
    } else if (!counted) {
      skip(marker, ": none of its windows has a signal within its epoch or segment");
    }
  }

  private static String some(List<String> names) {
    String shown = String.join(", ", names.subList(0, Math.min(NAMES_SHOWN, names.size())));
    return names.size() > NAMES_SHOWN
        ? shown + " and " + (names.size() - NAMES_SHOWN) + " more"
        : shown;
  }

  private void refuse(Marker marker) {
    if (!full) {
      full = true;
      String detail =
          "epochs has room for %d different markers, and leaves out %s and any further one; name those that you need in epochs.markers"
              .formatted(mostLabels, marker.text());
      output.event(EventKind.ERROR, Math.max(0, marker.sample()), 0, "", detail);
    }
  }

  private void skip(Marker marker, String reason) {
    String detail = "epochs leaves out a trial of " + marker.text() + reason;
    output.event(EventKind.SKIPPED_TRIAL, Math.max(0, marker.sample()), 0, "", detail);
  }

  @Override
  public void endSegment() {}

  @Override
  public void endRecording() {
    cutter.flush();
    if (conditions.values().stream().noneMatch(LabelTrials::hasRows)) {
      output.event(EventKind.NO_ROWS, lastSample, 0, "", "epochs: " + whyNoRows());
      return;
    }
    int empty = 0;
    for (LabelTrials condition : conditions.values()) {
      if (condition.hasRows()) {
        empty = Math.max(empty, condition.emit(lastSample, output.timeUs(lastSample)));
      }
    }
    if (empty > 0) {
      warn(
          "epochs has no trial at up to %d frequencies and latencies of a label, whose windows reach beyond the epoch or the segment; lower cycles, or narrow from and to"
              .formatted(empty));
    }
    warnOfTrials();
  }

  private void warnOfTrials() {
    List<String> without =
        (labels.named().isEmpty() ? conditions.keySet() : labels.named())
            .stream()
                .filter(label -> !conditions.containsKey(label) || !conditions.get(label).hasRows())
                .toList();
    if (!without.isEmpty()) {
      warn("epochs has no rows for " + some(without) + ", of which no trial was counted");
    }
    if (conditions.values().stream().allMatch(condition -> condition.counted() < 2)) {
      warn(
          "epochs has one trial for each label, so every ITPC and PLV is 1; pool the markers, as in markers: {trial: all}");
    }
    long doubtful = conditions.values().stream().mapToLong(LabelTrials::doubtful).sum();
    if (doubtful > 0) {
      warn(
          "epochs counts %d trials, of which %d overlap a second with an artefact or a noisy channel; under quality: {action: reject}, a channel loses the trials that hold such samples"
              .formatted(
                  conditions.values().stream().mapToLong(LabelTrials::counted).sum(), doubtful));
    }
  }

  private void warn(String detail) {
    output.event(EventKind.WARNING, lastSample, 0, "", detail);
  }

  private String whyNoRows() {
    if (!conditions.isEmpty()) {
      return "every trial was left out, as the skipped-trial events say; lower cycles, narrow from and to, or check the signal";
    }
    if (otherTexts.isEmpty()) {
      return "the recording has no markers; 'phaselock inspect' lists those that a file holds";
    }
    return "no %s is named %s; the recording has such as %s, so name those in epochs.markers"
        .formatted(
            cutter.byEpochs() ? "epoch" : "marker",
            some(labels.wantedTexts()),
            some(List.copyOf(otherTexts)));
  }

  @Override
  public long reachSamples() {
    return cutter.reachSamples();
  }

  @Override
  public void save(StateWriter out) {
    out.putLong(lastSample);
    out.putBoolean(full);
    out.putString(epochLabel);
    out.putStrings(List.copyOf(otherTexts));
    cutter.save(out);
    out.putStrings(List.copyOf(conditions.keySet()));
    conditions.values().forEach(condition -> condition.save(out));
  }

  @Override
  public void restore(StateReader in) {
    lastSample = in.getLong();
    full = in.getBoolean();
    epochLabel = in.getString();
    otherTexts.addAll(in.getStrings());
    cutter.restore(in);
    for (String text : in.getStrings()) {
      LabelTrials condition = new LabelTrials(text, records);
      condition.restore(in);
      conditions.put(text, condition);
    }
  }
}
