package dev.phaselock.bridge.file.eeglab;

import static dev.phaselock.bridge.file.internal.mat.MatValue.get;

import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.Splices;
import dev.phaselock.bridge.file.Timeline;
import dev.phaselock.bridge.file.internal.mat.MatValue;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/** Makes the timeline of a dataset from its events. Their latencies count stored samples from 1. */
final class Events {
  /** The label of an epoch that has no event at its time zero. */
  private static final String NO_EVENT = "epoch";

  private final Input input;
  private final Map<String, MatValue> eeg;
  private final double rateHz;
  private final long samples;
  private final List<Map<String, MatValue>> events;
  private final Timeline timeline;

  Events(Input input, Map<String, MatValue> eeg, double rateHz, long samples) {
    this.input = input;
    this.eeg = eeg;
    this.rateHz = rateHz;
    this.samples = samples;
    events = get(eeg, "event").asStructs();
    timeline = new Timeline(input, rateHz);
  }

  Timeline timeline() {
    long epochSamples = (long) get(eeg, "pnts").asNumber();
    if (get(eeg, "trials").asNumber() > 1 && epochSamples > 0) {
      addEpochs(epochSamples);
    } else {
      addPieces();
    }
    for (Map<String, MatValue> event : events) {
      double stored = isBoundary(event) ? Math.ceil(stored(event)) : stored(event);
      double length = isBoundary(event) ? 0 : get(event, "duration").asNumber();
      timeline.markStored(stored, length, get(event, "type").asText());
    }
    return timeline;
  }

  /** A boundary lies half-way between two samples, and its duration is what was cut out. */
  private void addPieces() {
    Splices splices = new Splices(input, timeline, rateHz, samples);
    for (Map<String, MatValue> boundary :
        events.stream()
            .filter(Events::isBoundary)
            .sorted(Comparator.comparingDouble(Events::stored))
            .toList()) {
      long after = (long) Math.ceil(stored(boundary));
      double missing = get(boundary, "duration").asNumber();
      if (missing >= 1) {
        splices.pause(after, missing);
      } else {
        splices.unknownPause(after);
      }
    }
    splices.finish(samples);
  }

  /** An epoch's time is that of its event before the cutting, which EEG.urevent keeps. */
  private void addEpochs(long length) {
    long count = (samples + length - 1) / length;
    timeline.expectMarkers(count);
    double zero = Math.rint(-get(eeg, "xmin").asNumber() * rateHz);
    Map<Long, Map<String, MatValue>> atZero = eventsAt(zero, length);
    double[] originals =
        LongStream.range(0, count)
            .mapToDouble(epoch -> original(atZero.getOrDefault(epoch, Map.of())))
            .toArray();
    boolean timed = Arrays.stream(originals).allMatch(Double::isFinite);
    if (!timed) {
      input.warn(
          "EEG.urevent does not say when each epoch was cut; a gap of 1 s stands between them, and a group pairs them by position");
    }
    for (int epoch = 0; epoch < count; epoch++) {
      double first = timed ? originals[epoch] - zero : epoch * (length + Math.ceil(rateHz));
      Map<String, MatValue> event = atZero.get((long) epoch);
      String label = event == null ? NO_EVENT : get(event, "type").asText();
      long index =
          timeline.addEpoch(Math.min(length, samples - epoch * length), first / rateHz, label);
      if (!Double.isNaN(zero)) {
        timeline.epochZero(index, (long) zero);
        if (event == null) {
          timeline.mark(index + zero, 0, label);
        }
      }
    }
  }

  /** For each epoch, the event nearest to this place in it. Resampling leaves fractions. */
  private Map<Long, Map<String, MatValue>> eventsAt(double place, long length) {
    Map<Long, Map<String, MatValue>> found = new HashMap<>();
    for (Map<String, MatValue> event : events) {
      long epoch = Math.round((stored(event) - place) / length);
      double exact = epoch * length + place;
      double distance = Math.abs(stored(event) - exact);
      Map<String, MatValue> rival = found.get(epoch);
      if (distance < 1 && (rival == null || distance < Math.abs(stored(rival) - exact))) {
        found.put(epoch, event);
      }
    }
    return found;
  }

  /** The event's sample in the continuous recording, or NaN. */
  private double original(Map<String, MatValue> event) {
    List<Map<String, MatValue>> originals = get(eeg, "urevent").asStructs();
    double number = get(event, "urevent").asNumber();
    return number >= 1 && number <= originals.size()
        ? stored(originals.get((int) number - 1))
        : Double.NaN;
  }

  private static boolean isBoundary(Map<String, MatValue> event) {
    return List.of("boundary", "-99").contains(get(event, "type").asText());
  }

  private static double stored(Map<String, MatValue> event) {
    return get(event, "latency").asNumber() - 1;
  }
}
