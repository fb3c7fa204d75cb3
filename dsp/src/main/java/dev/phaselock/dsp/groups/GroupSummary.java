package dev.phaselock.dsp.groups;

import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.dsp.summary.Summary;
import dev.phaselock.dsp.summary.SummaryDesign;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Passes a group's windows on, and summarizes them until a member goes on to another recording. */
final class GroupSummary {
  private final GroupDesign design;
  private final Alignment.Listener listener;
  private final Coverage coverage;
  private final @Nullable Summary summary;

  /** For each member, the recording that is being summarized, or nothing. */
  private final List<String> recordings;

  private long latestUs;

  GroupSummary(GroupDesign design, Alignment.Listener listener, Coverage coverage) {
    this.coverage = coverage;
    this.design = design;
    this.listener = listener;
    SummaryDesign summarized = design.summary();
    summary = summarized == null ? null : new Summary(summarized);
    recordings = new ArrayList<>(Collections.nCopies(design.pairs().members(), ""));
  }

  void add(GroupWindow window) {
    coverage.note(window);
    listener.window(window);
    if (summary == null) {
      return;
    }
    for (int i = 0; i < window.present().size(); i++) {
      String before = recordings.get(window.present().get(i));
      if (!before.isEmpty() && !before.equals(window.recordings().get(i))) {
        finish();
      }
    }
    int channels = design.pairs().channels();
    boolean[] present = new boolean[recordings.size() * channels];
    for (int i = 0; i < window.present().size(); i++) {
      int member = window.present().get(i);
      recordings.set(member, window.recordings().get(i));
      Arrays.fill(present, member * channels, (member + 1) * channels, true);
    }
    latestUs = window.reading().startSample();
    summary.add(window.label(), window.reading(), present);
  }

  void finish() {
    if (summary != null && !recordings.stream().allMatch(String::isEmpty)) {
      listener.summary(summary.finish(), List.copyOf(recordings), latestUs);
      Collections.fill(recordings, "");
    }
  }

  void save(StateWriter out) {
    out.putBoolean(summary != null);
    if (summary != null) {
      out.putStrings(recordings);
      out.putLong(latestUs);
      out.putSection(Summary.STATE_VERSION, summary::save);
    }
  }

  void restore(StateReader in) {
    if (in.getBoolean()) {
      Collections.copy(recordings, in.getStrings());
      latestUs = in.getLong();
      StateReader saved = in.getSection();
      if (summary != null) {
        summary.restore(saved);
      }
    }
  }
}
