package dev.phaselock.bridge.file;

import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Reads a file's trigger channel into markers and, for a BioSemi status, joints and events. */
final class Triggers {
  private static final int CHUNK = 4096;

  private final Input input;
  private final Signal signal;
  private final double samplesPerRow;
  private final List<Marker> markers = new ArrayList<>();
  private final List<Notice> events = new ArrayList<>();
  private final List<Long> resumptions = new ArrayList<>();
  private final TriggerLine line;
  private final StatusWord status;

  Triggers(Input input, Signal signal, double rateHz) {
    this.input = input;
    this.signal = signal;
    samplesPerRow = rateHz / signal.rateHz();
    line = new TriggerLine(signal.rateHz(), input.options().triggerMask(), markers::add);
    status = new StatusWord(signal, signal.rateHz(), events::add);
  }

  void mark(Rows values, Timeline timeline) throws IOException {
    if (!read(values, Math.round(timeline.samples() / samplesPerRow))) {
      input.warn("channel " + signal.name() + " changes all the time, so it gives no markers");
      return;
    }
    String warning = line.warning("channel " + signal.name());
    if (!warning.isEmpty()) {
      input.warn(warning);
    }
    if (!line.isRestless()) {
      markers.forEach(each -> timeline.markStored(each.sample() * samplesPerRow, 0, each.text()));
    }
    if (status.isGenuine()) {
      addStatus(timeline);
    }
  }

  private boolean read(Rows values, long count) throws IOException {
    for (long from = 0; from < count; from += CHUNK) {
      float[] chunk = new float[(int) Math.min(CHUNK, count - from)];
      values.read(chunk);
      for (int i = 0; i < chunk.length; i++) {
        line.accept(from + i, status.triggers(from + i, chunk[i]));
        if (status.hasResumed()) {
          resumptions.add(from + i);
        }
      }
      if (markers.size() + events.size() + resumptions.size() > Timeline.MAX_MARKERS) {
        return false;
      }
    }
    line.flush();
    status.flush();
    return true;
  }

  private void addStatus(Timeline timeline) {
    input.note(StatusWord.REFERENCE_FREE);
    // A stream goes on while ActiView pauses, so only its own file has a joint there.
    if (signal.type().equals(StatusWord.TYPE)) {
      resumptions.forEach(row -> timeline.pauseBefore(stored(row)));
    }
    long low = 0;
    for (Notice event : events) {
      timeline.noteStored(
          event.kind(), stored(event.sample()), stored(event.length()), event.detail());
      low += stored(event.length());
    }
    if (low > 0) {
      input.warn(
          "CMS is out of range for %d samples, first at stored sample %d; no channel holds EEG there"
              .formatted(low, stored(events.get(0).sample())));
    }
  }

  private long stored(long rows) {
    return Math.round(rows * samplesPerRow);
  }
}
