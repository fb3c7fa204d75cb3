package dev.phaselock.jobs.intake;

import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.alerts.RecordingAlerts;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.jobs.stage.Faults;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.jobs.stage.Stage;
import dev.phaselock.jobs.stage.Stages;
import dev.phaselock.jobs.stage.UnsuitableException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The stages of every feature that suits one recording. Each is saved under its feature's tag, so
 * that one can be added, dropped or changed while the others resume.
 */
final class TaggedStages {
  /** State of version 1 has no tags, and holds the stages of these sections in this order. */
  private static final List<String> UNTAGGED_ORDER =
      List.of("phase", "comb", "analytic", "plv", "itpc", "groups", "decode");

  /** A feature has either a stage, or the reason why it has none. */
  private record Entry(
      String key, long digest, Feature feature, @Nullable Stage stage, String refusal) {}

  private final Map<String, Entry> entries = new LinkedHashMap<>();
  private final RowChecks rowChecks;
  private final RecordingAlerts alerts;
  private final List<String> alertRefusals;

  TaggedStages(Setup setup, Layout layout, Output output) {
    alerts = new RecordingAlerts(setup, layout, output);
    rowChecks = new RowChecks(setup, layout, alerts.watched());
    for (Feature feature : setup.features()) {
      Setup.Section section = setup.section(feature);
      Optional<String> settings = feature.settingsOf(layout.subject(), section.settings());
      if (settings.isEmpty()) {
        rowChecks.outputOf(section.key());
        continue;
      }
      Stage stage = null;
      String refusal = "";
      try {
        stage = feature.open(layout, rowChecks.outputOf(section.key()));
      } catch (UnsuitableException e) {
        refusal = String.valueOf(e.getMessage());
      } catch (RuntimeException e) {
        refusal = section.key() + " could not start for this recording: " + Faults.describe(e);
      }
      if (stage == null) {
        rowChecks.leaveOut(section.key());
      }
      entries.put(
          section.key(),
          new Entry(section.key(), section.digest(settings.get()), feature, stage, refusal));
    }
    alertRefusals =
        alerts.open(
            entries.values().stream()
                .filter(entry -> entry.stage() != null)
                .collect(Collectors.toMap(Entry::key, Entry::digest)));
  }

  /** The output for records that come from no stage, and that alerts may watch too. */
  Output watchedOutput() {
    return alerts.watched();
  }

  /** Those that run, as one. */
  Stage all() {
    return those(feature -> true, true);
  }

  /** Those whose features look ahead, or the others. */
  Stages thatLookAhead(boolean looksAhead) {
    return those(feature -> feature.looksAhead() == looksAhead, !looksAhead);
  }

  private Stages those(Predicate<Feature> wanted, boolean withChecks) {
    Stream<Stage> stages =
        entries.values().stream()
            .filter(entry -> wanted.test(entry.feature()))
            .map(Entry::stage)
            .filter(Objects::nonNull);
    return new Stages(
        Stream.concat(stages, withChecks ? Stream.of(rowChecks, alerts) : Stream.empty()).toList());
  }

  /** Why features and alerts were left out. */
  List<String> refusals() {
    Stream<String> ofFeatures =
        entries.values().stream().filter(entry -> entry.stage() == null).map(Entry::refusal);
    return Stream.concat(ofFeatures, alertRefusals.stream()).toList();
  }

  void save(StateWriter out) {
    out.putInt(entries.size());
    for (Entry entry : entries.values()) {
      Stage stage = entry.stage();
      out.putString(entry.key());
      out.putLong(entry.digest());
      out.putBoolean(stage != null);
      if (stage != null) {
        out.putSection(entry.feature().stateVersion(), stage::save);
      }
    }
    out.putSection(RowChecks.STATE_VERSION, rowChecks::save);
    out.putSection(RecordingAlerts.STATE_VERSION, alerts::save);
  }

  /**
   * Restores the stages whose settings are the same, and tells of each that starts afresh or stops.
   */
  void restore(StateReader in, BiConsumer<EventKind, String> changes) {
    Map<String, Entry> added = new LinkedHashMap<>(entries);
    for (int left = in.getInt(); left > 0; left--) {
      String key = in.getString();
      long digest = in.getLong();
      StateReader saved = in.getBoolean() ? in.getSection() : null;
      Entry entry = added.remove(key);
      if (entry == null) {
        changes.accept(
            EventKind.RECONFIGURED, key + " was removed; its windows in progress are lost");
      } else if (entry.digest() != digest) {
        report(entry, "has other settings, and starts again here", changes);
      } else if (saved != null && entry.stage() != null) {
        NewerStateException.check(key, saved.version(), entry.feature().stateVersion());
        entry.stage().restore(saved);
      } else if (saved != null || entry.stage() != null) {
        report(entry, "starts here", changes);
      }
    }
    added.values().forEach(entry -> report(entry, "was added, and starts here", changes));
    rowChecks.restore(in.getSection());
    StateReader savedAlerts = in.getSection();
    NewerStateException.check("alerts", savedAlerts.version(), RecordingAlerts.STATE_VERSION);
    alerts.restore(savedAlerts);
  }

  /** Restores state of version 1, which must have been saved under the same settings. */
  void restoreUntagged(StateReader in) {
    rowChecks.leaveOutAll();
    List<Entry> saved =
        entries.values().stream()
            .sorted(Comparator.comparingInt(entry -> UNTAGGED_ORDER.indexOf(entry.key())))
            .toList();
    for (Entry entry : saved) {
      if (entry.stage() != null) {
        entry.stage().restore(in);
      }
    }
  }

  private static void report(Entry entry, String what, BiConsumer<EventKind, String> changes) {
    if (entry.stage() == null) {
      changes.accept(EventKind.ERROR, entry.refusal());
    } else {
      changes.accept(EventKind.RECONFIGURED, entry.key() + " " + what);
    }
  }
}
