package dev.phaselock.bridge.file.brainvision;

import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.Splices;
import dev.phaselock.bridge.file.Timeline;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Reads markers, as "Type/Description". A 'New Segment' after the start ends a pause. */
final class MarkerFile {
  private record Entry(String type, String description, long stored, double length, String date) {}

  private MarkerFile() {}

  static Timeline read(
      Input input, Sections header, Optional<Path> file, long samples, double rateHz)
      throws IOException {
    List<Entry> entries =
        file.isEmpty() ? List.of() : entries(input, new Sections(input, file.get(), "marker"));
    Timeline timeline = new Timeline(input, rateHz);
    Splices splices = new Splices(input, timeline, rateHz, samples);
    Instant start = null;
    for (Entry entry : entries) {
      if (entry.type.equalsIgnoreCase("New Segment")) {
        Instant time = timeline.instant(Timeline.compactTime(entry.date));
        if (entry.stored <= 0 && start == null && time != null) {
          start = time;
          timeline.startAt(start);
        } else if (ExportNotes.areIn(header)) {
          break;
        } else if (start == null || time == null) {
          splices.unknownPause(entry.stored);
        } else {
          Duration since = Duration.between(start, time);
          splices.resumeAt(entry.stored, since.toSeconds() + since.toNanosPart() * 1e-9);
        }
      }
    }
    if (ExportNotes.areIn(header)) {
      ExportNotes.addRuns(input, header, timeline, samples);
    } else {
      splices.finish(samples);
    }
    for (Entry entry : entries) {
      timeline.markStored(
          (double) entry.stored,
          entry.length,
          ExportNotes.markerText(header, entry.type, entry.description));
    }
    return timeline;
  }

  private static List<Entry> entries(Input input, Sections file) {
    if (file.isEmpty()) {
      input.warn("the marker file has no [Marker Infos], so there are no markers");
    }
    List<Entry> entries = new ArrayList<>();
    for (String value : file.values()) {
      String[] fields = value.split(",", -1);
      String number = "marker " + (entries.size() + 1);
      String length = Sections.field(fields, 3);
      entries.add(
          new Entry(
              Sections.field(fields, 0),
              Sections.field(fields, 1),
              (long) (file.number("the position of " + number, Sections.field(fields, 2)) - 1),
              length.isEmpty() ? 0 : file.number("the size of " + number, length),
              Sections.field(fields, 5)));
    }
    entries.sort(Comparator.comparingLong(Entry::stored));
    return entries;
  }
}
