package dev.phaselock.jobs.intake;

import dev.phaselock.dsp.analytic.AnalyticRows;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.jobs.stage.Faults;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.jobs.stage.UnsuitableException;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A recording between its first sample and its end: cuts it into segments, and feeds its features.
 */
final class Segmenter {
  private final Output output;
  private final DeclaredChannels declared;
  private final int maxFill;
  private final long markerDelay;
  private final long minute;
  private final MarkerFilter markers;
  private final Set<String> refusals = new LinkedHashSet<>();

  /** Null if the recording lacks a channel, or after a fault. Its events still go on. */
  private @Nullable StagePipeline features;

  private boolean inSegment;
  private boolean zeroHeld;

  Segmenter(Setup setup, Block.Header header, DeclaredChannels declared, Output output) {
    this.output = output;
    this.declared = declared;
    maxFill = StagePipeline.maxFill(setup, header.rateHz());
    markerDelay = SampleClock.samples(setup.timing().maxMarkerDelay(), header.rateHz());
    minute = Math.max(1, Math.round(60 * header.rateHz()));
    markers = new MarkerFilter(markerDelay, output);
    try {
      features = new StagePipeline(setup, header, declared, output, refusals::add);
    } catch (UnsuitableException e) {
      refusals.add(e.getMessage());
    } catch (RuntimeException e) {
      refusals.add("this recording's features could not start: " + Faults.describe(e));
    }
  }

  /** How far back a wall time may still be asked for. */
  long reachSamples() {
    return markerDelay + (features == null ? 0 : features.reachSamples());
  }

  void marker(Marker marker, long nextSample) {
    if (markers.admit(marker, nextSample) && features != null) {
      features.marker(marker);
    }
  }

  /** Tells of what is amiss before the first sample, which is this one or a later one. */
  void start(long sample) {
    refusals.forEach(reason -> output.event(EventKind.ERROR, sample, 0, "", reason));
    if (features != null) {
      features.start(sample);
    }
  }

  void notice(Notice notice) {
    if (declared.add(notice) && features != null) {
      features.channelsDeclared(notice.sample());
    }
    if (features != null) {
      features.notice(notice);
    }
  }

  void analytic(AnalyticRows rows) {
    if (features != null) {
      features.analytic(rows);
    }
  }

  /**
   * The samples in [from, to) will not come. If {@code resumed}, the same signal goes on right
   * after them.
   */
  void gap(long from, long to, boolean resumed) {
    if (inSegment && resumed && to - from <= maxFill && !zeroHeld) {
      clockRows(from, to);
      if (features != null) {
        features.shortGap(from, (int) (to - from));
      }
    } else {
      endSegment();
      output.event(
          EventKind.GAP, from, to - from, "", "samples are missing; the filters start again");
    }
  }

  void samples(Samples channels) {
    if (!inSegment && channels.firstSample() % minute != 0) {
      clockRow(channels.firstSample());
    }
    inSegment = true;
    clockRows(channels.firstSample(), channels.endSample());
    Samples rest = withoutZeroStart(channels);
    if (features != null && rest.count() > 0) {
      features.samples(rest);
    }
  }

  /**
   * BrainFlow writes zeros as the first sample, a step of millivolts. The second takes its place.
   */
  private Samples withoutZeroStart(Samples channels) {
    Samples rest = channels;
    if (channels.firstSample() == 0 && startsWithZeros(channels)) {
      zeroHeld = true;
      rest = channels.slice(1, channels.endSample());
    }
    if (zeroHeld && rest.count() > 0) {
      zeroHeld = false;
      if (!startsWithZeros(rest)) {
        output.event(
            EventKind.ZERO_START, 0, 1, "", "a first sample of zeros was replaced by the second");
      }
      if (features != null) {
        features.samples(new Samples(0, 1, rest.leads(), rest.values(), rest.offset(), false));
      }
    }
    return rest;
  }

  private static boolean startsWithZeros(Samples channels) {
    for (int c = 0; c < channels.leads(); c++) {
      if (channels.values()[channels.offset() + c] != 0) {
        return false;
      }
    }
    return true;
  }

  private void clockRows(long from, long to) {
    for (long sample = SampleClock.nextMultiple(from, minute); sample < to; sample += minute) {
      clockRow(sample);
    }
  }

  private void clockRow(long sample) {
    output.event(
        EventKind.CLOCK,
        sample,
        0,
        "",
        Instant.EPOCH.plus(output.timeUs(sample), ChronoUnit.MICROS).toString());
  }

  private void endSegment() {
    if (zeroHeld) {
      output.event(
          EventKind.ZERO_START, 0, 1, "", "a first sample of zeros, with no second, was dropped");
    } else if (inSegment && features != null) {
      features.endSegment();
    }
    inSegment = false;
    zeroHeld = false;
  }

  void end() {
    endSegment();
    if (features != null) {
      features.endRecording();
    }
  }

  /** Gives up the features, whose state can no longer be trusted. */
  void abandon() {
    features = null;
  }

  void save(StateWriter out) {
    out.putBoolean(inSegment);
    out.putBoolean(zeroHeld);
    markers.save(out);
    out.putBoolean(features != null);
    if (features != null) {
      features.save(out);
    }
  }

  /** Tells {@code changes} of each feature that does not go on as it was. */
  void restore(StateReader in, BiConsumer<EventKind, String> changes) {
    inSegment = in.getBoolean();
    zeroHeld = in.getBoolean();
    markers.restore(in);
    if (!in.getBoolean()) {
      abandon();
    } else if (features != null) {
      features.restore(in, changes);
    } else {
      refusals.forEach(reason -> changes.accept(EventKind.ERROR, reason));
    }
  }
}
