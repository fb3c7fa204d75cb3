package dev.phaselock.jobs.locking;

import dev.phaselock.dsp.analytic.AnalyticRows;
import dev.phaselock.dsp.locking.AnalyticHistory;
import dev.phaselock.dsp.locking.PhasorRows;
import dev.phaselock.dsp.locking.PlvDesign;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.locking.internal.PlvWindows;
import dev.phaselock.jobs.locking.internal.WaitingMarkers;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.jobs.stage.KeptMarkers;
import dev.phaselock.jobs.stage.Stage;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Emits one record of one band for each window that a marker or an epoch gives. A window is read
 * only when no marker with an earlier end can still come, so that lateness leaves no trace in its
 * chance level.
 */
final class MarkerPlvStage implements Stage {
  /** An ended segment is kept for as long as a marker in it may come. */
  private static final class Segment {
    final AnalyticHistory history;
    long coveredUntil;
    boolean ended;

    Segment(PlvDesign design) {
      history = new AnalyticHistory(design);
    }
  }

  private final PlvDesign design;
  private final PlvWindows windows;
  private final PlvRecords records;
  private final long markerDelay;
  private final TreeMap<Long, Segment> segments = new TreeMap<>();
  private final WaitingMarkers waiting = new WaitingMarkers();
  private final TreeSet<Marker> byEnd =
      new TreeSet<>(
          Comparator.comparingLong(MarkerPlvStage::end).thenComparing(KeptMarkers.BY_START));

  /**
   * The waiting windows that come from epochs. A marker with the same text may take their place.
   */
  private final TreeSet<Marker> ofEpochs = new TreeSet<>(KeptMarkers.BY_START);

  MarkerPlvStage(PlvDesign design, PlvWindows windows, PlvRecords records) {
    this.windows = windows;
    this.design = design;
    this.records = records;
    markerDelay = SampleClock.samples(records.layout().maxMarkerDelay(), records.layout().rateHz());
  }

  static boolean isEpoch(Notice notice) {
    return notice.kind().equals("epoch") && notice.length() > 0;
  }

  @Override
  public void marker(Marker marker) {
    Marker window = windows.ofMarker(marker, records.layout().rateHz()).orElse(null);
    if (window != null && expect(window)) {
      Marker epoch = ofEpochs.floor(new Marker(window.sample(), Long.MAX_VALUE, ""));
      if (epoch != null && replaces(window, epoch)) {
        forget(epoch);
      }
    }
  }

  @Override
  public void notice(Notice notice) {
    if (!isEpoch(notice)) {
      return;
    }
    Marker epoch = new Marker(notice.sample(), notice.length(), notice.detail());
    if (waiting.within(epoch.sample(), end(epoch)).stream()
        .noneMatch(window -> replaces(window, epoch))) {
      for (Marker window : windows.ofEpoch(epoch, records.layout().rateHz())) {
        if (expect(window)) {
          ofEpochs.add(window);
        }
      }
    }
  }

  private static boolean replaces(Marker window, Marker epoch) {
    return window.text().equals(epoch.text()) && end(window) <= end(epoch) && !window.equals(epoch);
  }

  private boolean expect(Marker window) {
    try {
      design.requireFit(window.length());
      waiting.add(window);
      byEnd.add(window);
      return true;
    } catch (IllegalArgumentException e) {
      // BrainVision gives an instant the length 1.
      skip(
          window,
          window.length() == 1
              ? "it marks an instant; give its window a length, as in length: 2s"
              : String.valueOf(e.getMessage()));
      return false;
    }
  }

  /** Returns the window's wall time. */
  private long forget(Marker window) {
    byEnd.remove(window);
    ofEpochs.remove(window);
    return waiting.remove(window);
  }

  @Override
  public void analytic(AnalyticRows rows) {
    if (records.concern(rows)) {
      Segment segment = running(rows.segmentStart());
      segment.history.add(PhasorRows.of(rows));
      segment.coveredUntil = rows.coveredUntil();
    }
  }

  @Override
  public void samples(Samples samples) {
    running(samples.firstSample());
    long horizon = samples.endSample() - markerDelay;
    readUntil(horizon);
    long needed = waiting.isEmpty() ? horizon : Math.min(horizon, waiting.first().sample());
    segments.values().removeIf(segment -> segment.ended && segment.coveredUntil <= needed);
    segments.values().forEach(segment -> segment.history.forgetBefore(needed));
  }

  private Segment running(long startIfNone) {
    if (segments.isEmpty() || segments.lastEntry().getValue().ended) {
      segments.put(startIfNone, new Segment(design));
    }
    return segments.lastEntry().getValue();
  }

  private void readUntil(long horizon) {
    waiting.timeUntil(horizon, records.output()::timeUs);
    while (!byEnd.isEmpty() && end(byEnd.first()) <= horizon) {
      Marker marker = byEnd.first();
      Map.Entry<Long, Segment> home = segments.floorEntry(marker.sample());
      if (home != null && end(marker) <= home.getValue().coveredUntil) {
        records.emit(
            design,
            home.getValue().history.read(marker.sample(), end(marker)),
            forget(marker),
            marker.text());
      } else if (home == null || home.getValue().ended) {
        forget(marker);
        skip(marker, "its window reaches into a gap or beyond the recording");
      } else {
        return;
      }
    }
  }

  private void skip(Marker marker, String reason) {
    String detail =
        "no plv of band %s for %s: %s"
            .formatted(records.filters().band().name(), marker.text(), reason);
    records.event(EventKind.SKIPPED_TRIAL, marker.sample(), marker.length(), detail);
  }

  private static long end(Marker marker) {
    return marker.sample() + marker.length();
  }

  @Override
  public void endSegment() {
    segments.values().forEach(segment -> segment.ended = true);
  }

  @Override
  public void endRecording() {
    readUntil(Long.MAX_VALUE);
  }

  @Override
  public long reachSamples() {
    return records.filters().maxDelaySamples();
  }

  @Override
  public void save(StateWriter out) {
    waiting.save(out);
    out.putInt(segments.size());
    segments.forEach(
        (start, segment) -> {
          out.putLong(start);
          out.putLong(segment.coveredUntil);
          out.putBoolean(segment.ended);
          segment.history.save(out);
        });
    out.putInt(ofEpochs.size());
    ofEpochs.forEach(window -> KeptMarkers.save(window, out));
  }

  @Override
  public void restore(StateReader in) {
    waiting.restore(in);
    waiting.all().forEach(byEnd::add);
    for (int left = in.getInt(); left > 0; left--) {
      Segment segment = new Segment(design);
      segments.put(in.getLong(), segment);
      segment.coveredUntil = in.getLong();
      segment.ended = in.getBoolean();
      segment.history.restore(in);
    }
    for (int left = in.version() >= 2 ? in.getInt() : 0; left > 0; left--) {
      ofEpochs.add(KeptMarkers.restore(in));
    }
  }
}
