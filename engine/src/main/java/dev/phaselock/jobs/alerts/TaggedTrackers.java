package dev.phaselock.jobs.alerts;

import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.stage.EventKind;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * The alerts of one recording or group. Each is saved under its name, so that one can be added,
 * dropped or changed while the others resume.
 */
final class TaggedTrackers {
  static final int STATE_VERSION = 1;

  /** The refusal is empty for an alert that runs. */
  private record Entry(AlertTracker tracker, long digest, String refusal) {}

  private final Map<String, Entry> entries = new LinkedHashMap<>();

  /**
   * Adds an alert.
   *
   * @param watched the digest of the section that it watches
   */
  void add(AlertTracker tracker, long watched, String refusal) {
    entries.put(tracker.alert.name(), new Entry(tracker, tracker.alert.digest(watched), refusal));
  }

  void forEach(Consumer<AlertTracker> action) {
    entries.values().forEach(entry -> action.accept(entry.tracker()));
  }

  List<String> refusals() {
    return entries.values().stream().map(Entry::refusal).filter(text -> !text.isEmpty()).toList();
  }

  void save(StateWriter out) {
    out.putInt(entries.size());
    entries.forEach(
        (name, entry) -> {
          out.putString(name);
          out.putLong(entry.digest());
          out.putBoolean(entry.tracker().isActive());
          out.putSection(STATE_VERSION, entry.tracker()::save);
        });
  }

  /**
   * Ends each active alert that does not go on, and tells of each that starts afresh or stops.
   *
   * @param position where those changes take place
   */
  void restore(StateReader in, long position, BiConsumer<EventKind, String> changes) {
    // An alert that resumes replaces this with what it saved.
    forEach(tracker -> tracker.ignoreUntil(position));
    Map<String, Entry> added = new LinkedHashMap<>(entries);
    for (int left = in.getInt(); left > 0; left--) {
      String name = in.getString();
      long digest = in.getLong();
      boolean active = in.getBoolean();
      StateReader saved = in.getSection();
      Entry entry = added.remove(name);
      if (entry != null && entry.digest() == digest) {
        entry.tracker().restore(saved);
        continue;
      }
      if (active) {
        changes.accept(
            EventKind.ALERT,
            new AlertChange(name, false, "the configuration has changed").detail());
      }
      if (entry == null) {
        changes.accept(
            EventKind.RECONFIGURED, "alert " + AlertChange.quoted(name) + " was removed");
      } else {
        report(entry, "has other settings, and starts again here", changes);
      }
    }
    added.values().forEach(entry -> report(entry, "was added, and starts here", changes));
  }

  private static void report(Entry entry, String what, BiConsumer<EventKind, String> changes) {
    if (entry.refusal().isEmpty()) {
      String name = AlertChange.quoted(entry.tracker().alert.name());
      changes.accept(EventKind.RECONFIGURED, "alert " + name + " " + what);
    } else {
      changes.accept(EventKind.ERROR, entry.refusal());
    }
  }
}
