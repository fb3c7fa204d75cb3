package dev.phaselock.cli.plots;

import dev.phaselock.dsp.locking.Measure;
import dev.phaselock.schemas.Topic;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The results that are drawn over time, and the columns that each plot needs. */
public enum Plot {
  PHASE(Topic.PHASE, "time_s", "", "channel", "channel"),
  COMB(Topic.COMB, "time_s", "frequency_hz", "channel", "channel"),
  ANALYTIC(Topic.ANALYTIC, "time_s", "band", "channel", "channel"),
  PLV(Topic.PLV, "start_s", "band", "channel_a", "channel_b"),
  INTER_PLV(Topic.INTER_PLV, "start_time", "band", "subject_a", "subject_b");

  /** The columns of phase locking that can be averaged. */
  static final List<String> LOCKING =
      Stream.concat(
              Stream.of("plv", "chance_plv"),
              Arrays.stream(Measure.values()).map(each -> each.name().toLowerCase(Locale.ROOT)))
          .toList();

  private final Topic topic;
  final String timeColumn;

  /** Tells apart the series that share a table, or is empty. */
  final String seriesColumn;

  final String firstKey;
  final String secondKey;

  Plot(Topic topic, String timeColumn, String seriesColumn, String firstKey, String secondKey) {
    this.topic = topic;
    this.timeColumn = timeColumn;
    this.seriesColumn = seriesColumn;
    this.firstKey = firstKey;
    this.secondKey = secondKey;
  }

  public Topic topic() {
    return topic;
  }

  /** Whether a row is about a pair, and not about one channel. */
  boolean isPairwise() {
    return !firstKey.equals(secondKey);
  }

  /** The value columns. A table need not have them all. */
  List<String> measures() {
    return switch (this) {
      case PHASE -> List.of("amplitude_uv", "locked_phase_deg", "phase_deg", "frequency_hz");
      case COMB -> List.of("value_uv", "settled");
      case ANALYTIC -> List.of("amplitude_uv", "reliability", "settled");
      case PLV, INTER_PLV ->
          Stream.concat(LOCKING.stream(), Stream.of("phase_diff_deg", "settled")).toList();
    };
  }
}
