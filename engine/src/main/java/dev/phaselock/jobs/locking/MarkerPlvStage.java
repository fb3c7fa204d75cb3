package dev.phaselock.jobs.locking;

import dev.phaselock.dsp.analytic.AnalyticRows;
import dev.phaselock.dsp.locking.AnalyticHistory;
import dev.phaselock.dsp.locking.PhasorRows;
import dev.phaselock.dsp.locking.PlvDesign;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.jobs.stage.KeptMarkers;
import dev.phaselock.jobs.stage.Stage;
import dev.phaselock.schemas.Marker;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Emits one record of one band for each marker that has a duration. A window is read only when no
 * marker with an earlier end can still come, so that lateness leaves no trace in its chance level.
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
  private final PlvRecords records;
  private final long markerDelay;
  private final TreeMap<Long, Segment> segments = new TreeMap<>();
  private final WaitingMarkers waiting = new WaitingMarkers();
  private final TreeSet<Marker> byEnd =
      new TreeSet<>(
          Comparator.comparingLong(MarkerPlvStage::end).thenComparing(KeptMarkers.BY_START));

  MarkerPlvStage(PlvDesign design, PlvRecords records) {
    this.design = design;
    this.records = records;
    markerDelay = SampleClock.samples(records.layout().maxMarkerDelay(), records.layout().rateHz());
  }

  @Override
  public void marker(Marker marker) {
    if (marker.length() == 0) {
      return;
    }
    try {
      design.requireFit(marker.length());
      waiting.add(marker);
      byEnd.add(marker);
    } catch (IllegalArgumentException e) {
      skip(marker, String.valueOf(e.getMessage()));
    }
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
            waiting.remove(marker),
            marker.text());
      } else if (home == null || home.getValue().ended) {
        waiting.remove(marker);
        skip(marker, "its window reaches into a gap or beyond the recording");
      } else {
        return;
      }
      byEnd.remove(marker);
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
  }
}
