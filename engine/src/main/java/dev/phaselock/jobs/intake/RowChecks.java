package dev.phaselock.jobs.intake;

import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.locking.PlvFeature;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.jobs.stage.Stage;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * Says at a recording's end which sections gave no rows, or no settled ones, with the likely cause
 * and its remedy. It runs after their stages.
 */
final class RowChecks implements Stage {
  static final int STATE_VERSION = 1;
  private static final int SHOWN_TEXTS = 8;

  /** These give rows for any stretch of samples that is long enough. */
  private static final Set<String> CONTINUOUS =
      Set.of("phase", "comb", "analytic", "plv", "causal");

  /** These give rows for trials. Any other section says itself when it has none. */
  private static final Set<String> BY_TRIALS = Set.of("itpc", "epochs", "decode");

  private final Layout layout;
  private final Output output;
  private final boolean plvByMarkers;
  private final Map<String, RowCheck> checks = new LinkedHashMap<>();
  private final Set<String> sections = new TreeSet<>();

  /** The first of the markers' texts, in the order of the alphabet. */
  private final TreeSet<String> texts = new TreeSet<>();

  private long markers;
  private long markersWithDuration;
  private boolean epoched;
  private long endSample;
  private long segmentSamples;
  private long longestSegment;

  RowChecks(Setup setup, Layout layout, Output output) {
    this.layout = layout;
    this.output = output;
    plvByMarkers = setup.feature(PlvFeature.class).map(PlvFeature::byMarkers).orElse(false);
  }

  /** The output that a section's stage is to be given. */
  Output outputOf(String key) {
    sections.add(key);
    return CONTINUOUS.contains(key) || BY_TRIALS.contains(key)
        ? checks.computeIfAbsent(key, unused -> new RowCheck(output))
        : output;
  }

  /** This section does not run, and an error has said so. */
  void leaveOut(String key) {
    checks.remove(key);
  }

  /** State of version 1 does not tell what came before, and a false alarm is worse than none. */
  void leaveOutAll() {
    checks.clear();
  }

  @Override
  public void samples(Samples samples) {
    endSample = samples.endSample();
    segmentSamples += samples.count();
    longestSegment = Math.max(longestSegment, segmentSamples);
  }

  @Override
  public void marker(Marker marker) {
    markers++;
    // BrainVision gives an instant the length of one sample.
    markersWithDuration += marker.length() > 1 ? 1 : 0;
    texts.add(marker.text());
    if (texts.size() > SHOWN_TEXTS + 1) {
      texts.pollLast();
    }
  }

  @Override
  public void notice(Notice notice) {
    epoched |= notice.kind().equals("epoch");
  }

  @Override
  public void endSegment() {
    segmentSamples = 0;
  }

  @Override
  public void endRecording() {
    checks.forEach(
        (key, check) -> {
          if (!check.isExplained() && !check.hasRows()) {
            report(key, whyNone(key));
          } else if (!check.isExplained() && !check.unsettledBands().isEmpty()) {
            report(key, whyUnsettled(key, check.unsettledBands()));
          }
        });
    if (sections.contains("summary")
        && List.of("plv", "groups", "epochs").stream().noneMatch(sections::contains)) {
      report("summary", "there is nothing to summarize; add a plv, groups or epochs section");
    }
  }

  private void report(String key, String detail) {
    output.event(EventKind.NO_ROWS, endSample, 0, "", key + ": " + detail);
  }

  private String whyNone(String key) {
    if (longestSegment == 0) {
      return "the recording has no samples; check the file or the device";
    }
    if (key.equals("plv") && layout.leads().size() < 2) {
      return "there is only one channel, and so no pair; name more in channels";
    }
    if (key.equals("plv") && plvByMarkers && !epoched) {
      return markersWithDuration > 0
          ? "no marker's window could be measured; check the texts in plv.markers, and see the skipped-trial events"
          : "window is markers, and %s; give every marker's window a length, such as 'length: 2s', and check the texts in plv.markers"
              .formatted(
                  markers == 0
                      ? "the recording has no markers"
                      : "none of its " + markers + " markers has a duration");
    }
    if (CONTINUOUS.contains(key)) {
      return "no window fits, since " + longest() + "; shorten the window, or use longer stretches";
    }
    if (markers == 0) {
      return "the recording has no markers, and so no trials; 'phaselock inspect' shows what a file holds";
    }
    return "none of the %d markers (%s%s) gave a trial; check that the section names these texts and that its window fits (%s), and see the other events"
        .formatted(
            markers,
            String.join(", ", texts.stream().limit(SHOWN_TEXTS).toList()),
            texts.size() > SHOWN_TEXTS ? ", ..." : "",
            longest());
  }

  private String whyUnsettled(String key, List<String> bands) {
    String which = bands.get(0).isEmpty() ? "" : " of band " + String.join(", ", bands);
    if (epoched) {
      return "no row%s is settled, since an edge of its epoch affects each; use the continuous recording to avoid the edges"
          .formatted(which);
    }
    if (key.equals("plv") && plvByMarkers) {
      return "no row%s is settled, since each marker's window comes near an edge or an empty stretch; if a marker spans the recording, use sliding windows, such as 'window: 4s'"
          .formatted(which);
    }
    return "no row%s is settled, since each is near an edge or an empty stretch (%s); use a longer recording or %s"
        .formatted(which, longest(), key.equals("comb") ? "a lower feedback" : "a wider band");
  }

  private String longest() {
    double seconds = (double) Math.round(100 * (double) longestSegment / layout.rateHz()) / 100;
    return "the longest %s lasts %s s"
        .formatted(epoched ? "epoch" : "stretch without a gap", Numbers.plain(seconds));
  }

  @Override
  public long reachSamples() {
    return 0;
  }

  @Override
  public void save(StateWriter out) {
    out.putStrings(List.copyOf(texts));
    out.putLongs(
        new long[] {markers, markersWithDuration, endSample, segmentSamples, longestSegment});
    out.putBoolean(epoched);
    out.putInt(checks.size());
    checks.forEach(
        (key, check) -> {
          out.putString(key);
          check.save(out);
        });
  }

  /** A section that was not checked from the start is not checked at the end. */
  @Override
  public void restore(StateReader in) {
    texts.addAll(in.getStrings());
    long[] counts = in.getLongs();
    markers = counts[0];
    markersWithDuration = counts[1];
    endSample = counts[2];
    segmentSamples = counts[3];
    longestSegment = counts[4];
    epoched = in.getBoolean();
    Set<String> saved = new TreeSet<>();
    for (int left = in.getInt(); left > 0; left--) {
      String key = in.getString();
      saved.add(key);
      checks.getOrDefault(key, new RowCheck(output)).restore(in);
    }
    checks.keySet().retainAll(saved);
  }
}
