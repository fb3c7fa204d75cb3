package dev.phaselock.dsp.ssvep;

import dev.phaselock.dsp.signal.SampleClock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/**
 * An experiment at one sampling rate. An epoch holds a lead-in and then the window, which covers
 * [start, start + length) samples after the marker: [36, 292) for 140 ms and 1 s at 256 Hz.
 */
public record Experiment(
    List<Target> targets, Duration latency, Duration window, Tuning tuning, double rateHz) {

  /** Below this rate, the lead-in is too short to hold a filter's history. */
  private static final double LOWEST_RATE_HZ = 32;

  /** Throws {@link IllegalArgumentException} with the reason if no trial could be decoded. */
  public Experiment {
    if (rateHz < LOWEST_RATE_HZ) {
      throw new IllegalArgumentException("it needs at least 32 samples a second");
    }
  }

  /** Samples from the marker to the window. */
  public int startSamples() {
    return (int) SampleClock.samples(latency, rateHz);
  }

  public int windowSamples() {
    return (int) SampleClock.samples(window, rateHz);
  }

  /** Samples before the window on which filters settle: one second. */
  public int leadInSamples() {
    return (int) Math.round(rateHz);
  }

  double lowestHz() {
    return frequenciesHz().min().orElseThrow();
  }

  double highestHz() {
    return frequenciesHz().max().orElseThrow();
  }

  double latencyS() {
    return SampleClock.seconds(latency);
  }

  /** The time since the marker of each sample of the window. */
  double[] timesS() {
    return Signals.of(windowSamples(), n -> (startSamples() + n) / rateHz);
  }

  /** The epoch without its lead-in, and without each lead's least-squares line. */
  double[][] detrendedWindow(double[][] epoch) {
    return Signals.map(Signals.tail(epoch, windowSamples()), Signals::detrended);
  }

  DoubleStream frequenciesHz() {
    return targets.stream()
        .flatMap(target -> target.flickers().stream())
        .mapToDouble(Flicker::frequencyHz)
        .distinct();
  }

  /** The indices of the targets, grouped by the frequency of their first flicker. */
  List<List<Integer>> targetsByFrequency() {
    Map<Double, List<Integer>> groups = new TreeMap<>();
    for (int k = 0; k < targets.size(); k++) {
      groups.computeIfAbsent(targets.get(k).first().frequencyHz(), hz -> new ArrayList<>()).add(k);
    }
    return List.copyOf(groups.values());
  }

  /** The window's whole samples, in seconds. */
  double windowS() {
    return windowSamples() / rateHz;
  }

  Experiment withWindow(int samples) {
    Duration shorter = Duration.ofNanos(Math.round(1e9 * samples / rateHz));
    return new Experiment(targets, latency, shorter, tuning, rateHz);
  }

  Experiment withTargets(int[] indices) {
    List<Target> some = Arrays.stream(indices).mapToObj(targets::get).toList();
    return new Experiment(some, latency, window, tuning, rateHz);
  }
}
