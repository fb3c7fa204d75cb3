package dev.phaselock.jobs.alerts;

import dev.phaselock.dsp.analytic.AnalyticRows;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.output.ResultTypes;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.jobs.stage.Stage;
import dev.phaselock.jobs.stage.UnsuitableException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;

/** The alerts of one recording. It watches what the other stages give, and runs after them. */
public final class RecordingAlerts implements Stage {
  /** Raise it when {@link #save} changes, and read the earlier versions. */
  public static final int STATE_VERSION = TaggedTrackers.STATE_VERSION;

  private record Watch(AlertTracker tracker, Quantity.Reader reader) {}

  private final Setup setup;
  private final Layout layout;
  private final Output output;
  private final TaggedTrackers trackers = new TaggedTrackers();
  private final List<Watch> watches = new ArrayList<>();
  private long endSample;

  public RecordingAlerts(Setup setup, Layout layout, Output output) {
    this.setup = setup;
    this.layout = layout;
    this.output = output;
  }

  /** The output for the stages and the quality check, whose records the alerts then see. */
  public Output watched() {
    return AlertsFeature.of(setup).isEmpty() ? output : new WatchedOutput();
  }

  /**
   * Starts the alerts, and returns why some can never fire.
   *
   * @param running the digest of each section that runs for this recording, by its key
   */
  public List<String> open(Map<String, Long> running) {
    for (Alert alert : AlertsFeature.of(setup)) {
      if (alert.quantity() instanceof Quantity.OfRecording quantity) {
        Long watched =
            quantity.section().equals(QualityQuantity.SECTION)
                ? Long.valueOf(setup.leadsDigest())
                : running.get(quantity.section());
        AlertTracker tracker = new AlertTracker(alert, layout.rateHz(), output::event);
        if (watched == null) {
          trackers.add(
              tracker, 0, tracker.refuse(quantity.section() + " does not run for this recording"));
        } else {
          trackers.add(tracker, watched, watch(quantity, tracker));
        }
      }
    }
    return trackers.refusals();
  }

  /** Returns the refusal, or nothing. */
  private String watch(Quantity.OfRecording quantity, AlertTracker tracker) {
    try {
      watches.add(new Watch(tracker, quantity.open(layout, tracker)));
      return "";
    } catch (UnsuitableException e) {
      return tracker.refuse(String.valueOf(e.getMessage()));
    }
  }

  private void read(SpecificRecord record) {
    for (Watch watch : watches) {
      try {
        if (!watch.tracker().isRefused()) {
          watch.reader().record(record);
        }
      } catch (UnsuitableException e) {
        // Only the quality check tells which channels it has, and it does so with each window.
        long sample = ResultTypes.<SpecificRecord>of(record.getClass()).position(record).order();
        watch.tracker().interrupt(sample, "its channel has gone");
        output.event(
            EventKind.ERROR, sample, 0, "", watch.tracker().refuse(String.valueOf(e.getMessage())));
      }
    }
  }

  @Override
  public void samples(Samples samples) {
    endSample = samples.endSample();
  }

  @Override
  public void analytic(AnalyticRows rows) {
    watches.forEach(watch -> watch.reader().analytic(rows));
  }

  @Override
  public void endSegment() {
    trackers.forEach(
        tracker ->
            tracker.interrupt(endSample, "the samples stop, at a gap or the recording's end"));
  }

  @Override
  public void endRecording() {
    trackers.forEach(tracker -> tracker.finish(endSample));
  }

  /** Its events lie within the windows of the stages that it watches. */
  @Override
  public long reachSamples() {
    return 0;
  }

  @Override
  public void save(StateWriter out) {
    out.putLong(endSample);
    trackers.save(out);
  }

  @Override
  public void restore(StateReader in) {
    endSample = in.getLong();
    trackers.restore(in, endSample, (kind, detail) -> output.event(kind, endSample, 0, "", detail));
  }

  private final class WatchedOutput implements Output {
    @Override
    public void emit(SpecificRecord record) {
      output.emit(record);
      read(record);
    }

    @Override
    public void share(AnalyticRows rows) {
      output.share(rows);
    }

    @Override
    public void event(EventKind kind, long sample, long length, String channel, String detail) {
      output.event(kind, sample, length, channel, detail);
    }

    @Override
    public long timeUs(long sample) {
      return output.timeUs(sample);
    }
  }
}
