package dev.phaselock.jobs.groups;

import dev.phaselock.dsp.analytic.AnalyticDesign;
import dev.phaselock.dsp.analytic.AnalyticRows;
import dev.phaselock.dsp.groups.MarkedWindow;
import dev.phaselock.dsp.groups.Resampler;
import dev.phaselock.dsp.groups.Stretch;
import dev.phaselock.dsp.groups.TrialCutter;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.Stage;
import dev.phaselock.schemas.Flags;
import dev.phaselock.schemas.Floats;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;
import dev.phaselock.schemas.avro.MemberSpan;
import java.util.ArrayList;
import java.util.List;

/**
 * Sends one recording's analytic signal to one of its subject's groups: as it comes, with its
 * marked windows, or cut into trials where those are paired by their events.
 */
final class MemberStage implements Stage {
  private static final Stretch END =
      new Stretch(0, 0, false, new float[0], new float[0], new boolean[0]);
  private static final String BROKEN = "it reaches into a gap or beyond the recording";

  private final Group group;
  private final AnalyticDesign filters;
  private final Layout layout;
  private final Output output;
  private final long offsetUs;
  private final long markerDelay;
  private final Resampler resampler;
  private final MarkerDelay delay;
  private final TrialCutter cutter;

  /** The windows of the epoch whose rows have not yet begun, if there is one. */
  private final List<MarkedWindow> epoch = new ArrayList<>();

  private boolean epoched;

  /** Where the band's latest rows end. */
  private long coveredUntil;

  MemberStage(Group group, AnalyticDesign filters, Layout layout, Output output) {
    this.group = group;
    this.filters = filters;
    this.layout = layout;
    this.output = output;
    offsetUs = group.offsetUs(layout.subject());
    markerDelay = SampleClock.samples(layout.maxMarkerDelay(), layout.rateHz());
    resampler =
        new Resampler(
            group.design(),
            filters,
            group.channels().stream().mapToInt(layout::lead).toArray(),
            sample -> output.timeUs(sample) + offsetUs,
            this::route);
    cutter =
        new TrialCutter(
            group.design(),
            trial -> send(trial, true),
            window -> skip(coveredUntil, window.label(), BROKEN));
    delay =
        new MarkerDelay(
            this::onWallTime,
            group.design().pseudo() ? cutter::add : stretch -> send(stretch, false));
  }

  @Override
  public void notice(Notice notice) {
    if (notice.kind().equals("epoch")) {
      epoched = true;
      epoch.clear();
      Marker whole = new Marker(notice.sample(), notice.length(), notice.detail());
      for (Marker window : group.windows().ofEpoch(whole, layout.rateHz())) {
        attempt(window, () -> epoch.add(onWallTime(window)));
      }
    }
  }

  @Override
  public void marker(Marker marker) {
    if (!epoched) {
      group
          .windows()
          .ofMarker(marker, layout.rateHz())
          .ifPresent(window -> attempt(window, () -> delay.add(window)));
    }
  }

  private void attempt(Marker marker, Runnable keep) {
    try {
      group.design().plv().requireFit(microseconds(marker.length()));
      keep.run();
    } catch (IllegalArgumentException e) {
      skip(marker.sample(), marker.text(), String.valueOf(e.getMessage()));
    }
  }

  private MarkedWindow onWallTime(Marker marker) {
    return new MarkedWindow(
        output.timeUs(marker.sample()) + offsetUs, microseconds(marker.length()), marker.text());
  }

  private long microseconds(long samples) {
    return Math.round((double) samples * 1e6 / layout.rateHz());
  }

  private void skip(long sample, String label, String reason) {
    String detail = "no window of group %s for %s: %s".formatted(group.name(), label, reason);
    output.event(EventKind.SKIPPED_TRIAL, sample, 0, "", detail);
  }

  private void route(Stretch stretch) {
    if (epoched) {
      cutter.add(stretch.with(epoch));
      epoch.clear();
    } else if (group.design().byMarkers()) {
      delay.add(stretch, coveredUntil);
    } else {
      send(stretch, false);
    }
  }

  private void send(Stretch stretch, boolean trial) {
    output.emit(
        new MemberSpan(
            group.name(),
            layout.subject(),
            layout.recording(),
            stretch.firstRow(),
            stretch.fresh(),
            Floats.of(stretch.phasors()),
            Floats.of(stretch.amplitudeUv()),
            Flags.of(stretch.settled()),
            stretch.windows().stream().map(MarkedWindow::startUs).toList(),
            stretch.windows().stream().map(MarkedWindow::lengthUs).toList(),
            stretch.windows().stream().map(MarkedWindow::label).toList(),
            trial));
  }

  @Override
  public void analytic(AnalyticRows rows) {
    if (rows.design().band().equals(group.band())) {
      coveredUntil = rows.coveredUntil();
      resampler.add(rows);
    }
  }

  @Override
  public void samples(Samples samples) {
    delay.release(samples.endSample() - markerDelay);
  }

  @Override
  public void endSegment() {
    resampler.endSegment();
  }

  @Override
  public void endRecording() {
    for (Marker beyond : delay.finish()) {
      if (!epoched) {
        skip(beyond.sample(), beyond.text(), BROKEN);
      }
    }
    cutter.finish();
    send(END, false);
  }

  @Override
  public long reachSamples() {
    return filters.maxDelaySamples()
        + (group.design().byMarkers() ? markerDelay + filters.maxDelaySamples() : 0);
  }

  @Override
  public void save(StateWriter out) {
    resampler.save(out);
    out.putBoolean(epoched);
    out.putLong(coveredUntil);
    MarkedWindow.save(epoch, out);
    delay.save(out);
    cutter.save(out);
  }

  @Override
  public void restore(StateReader in) {
    resampler.restore(in);
    if (in.version() > 1) {
      epoched = in.getBoolean();
      coveredUntil = in.getLong();
      epoch.addAll(MarkedWindow.restore(in));
      delay.restore(in);
      cutter.restore(in);
    }
  }
}
