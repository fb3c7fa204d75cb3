package dev.phaselock.cli.ssvep;

import dev.phaselock.bridge.simulator.Component;
import dev.phaselock.bridge.simulator.Noise;
import dev.phaselock.bridge.simulator.Timebase;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.jobs.ssvep.Paradigm;
import dev.phaselock.schemas.ChannelNames;
import dev.phaselock.schemas.Marker;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A simulated subject who looks at each target in turn, in a new order every round. The response
 * follows the flicker by the paradigm's latency, and a marker names the target at each start.
 *
 * @param channels the recording's channel names, of which the occipital ones respond most
 * @param amplitudeUv of the fundamental at Oz
 * @param seconds the recording's length, within which the last trial must end
 */
public record SimulatedResponses(
    Paradigm paradigm, List<String> channels, double amplitudeUv, long seed, double seconds)
    implements Component {
  private static final double PAUSE_S = 1;
  private static final double[] HARMONICS = {1, 0.4, 0.15};

  /** A subject who never stops. */
  public SimulatedResponses(
      Paradigm paradigm, List<String> channels, double amplitudeUv, long seed) {
    this(paradigm, channels, amplitudeUv, seed, Double.POSITIVE_INFINITY);
  }

  /** Long enough for every target to be shown so many times. */
  public static int secondsFor(Paradigm paradigm, int rounds) {
    return (int) Math.ceil(2 * PAUSE_S + rounds * paradigm.ids().size() * periodS(paradigm));
  }

  @Override
  public void addTo(double[][] channelsUv, long firstSample, Timebase timebase) {
    double rateHz = timebase.rateHz();
    double latencyS = SampleClock.seconds(paradigm.latency());
    double highestHz = paradigm.frequenciesHz().stream().max(Double::compare).orElseThrow();
    long harmonics =
        IntStream.rangeClosed(1, HARMONICS.length).filter(h -> h * highestHz < rateHz / 2).count();
    double[] gains = gains(channels);
    long end = firstSample + channelsUv[0].length;
    long reach = (long) ((periodS(paradigm) + latencyS) * rateHz) + 1;
    for (long trial = firstTrial(firstSample - reach, rateHz);
        onset(trial, rateHz) < end;
        trial++) {
      long onset = onset(trial, rateHz);
      List<Light> lights = Light.of(paradigm, target(trial));
      for (long n = Math.max(onset, firstSample); n < Math.min(end, onset + reach); n++) {
        double seenS = (double) (n - onset) / rateHz - latencyS;
        double value =
            seenS >= 0 && seenS < Light.trialS(paradigm) ? wave(lights, seenS, harmonics) : 0;
        for (int c = 0; c < gains.length; c++) {
          channelsUv[c][(int) (n - firstSample)] += amplitudeUv * gains[c] * value;
        }
      }
    }
  }

  @Override
  public List<Marker> markers(long fromSample, long toSample, Timebase timebase) {
    double rateHz = timebase.rateHz();
    long length = Math.round(Light.trialS(paradigm) * rateHz);
    List<Marker> markers = new ArrayList<>();
    for (long trial = firstTrial(fromSample, rateHz); onset(trial, rateHz) < toSample; trial++) {
      markers.add(new Marker(onset(trial, rateHz), length, paradigm.ids().get(target(trial))));
    }
    return markers;
  }

  /** TFSK's words follow each other without a pause. */
  private static double periodS(Paradigm paradigm) {
    return Light.trialS(paradigm) + (paradigm instanceof Paradigm.Trials ? PAUSE_S : 0);
  }

  /** A trial that the recording's end would cut never starts. */
  private long onset(long trial, double rateHz) {
    double onsetS = PAUSE_S + (double) trial * periodS(paradigm);
    boolean fits = onsetS + periodS(paradigm) + PAUSE_S <= seconds;
    return fits ? Math.round(onsetS * rateHz) : Long.MAX_VALUE;
  }

  /** The first that starts at or after the sample. */
  private long firstTrial(long sample, double rateHz) {
    long trial = Math.max(0, (long) (((double) sample / rateHz - PAUSE_S) / periodS(paradigm)) - 1);
    while (onset(trial, rateHz) < sample) {
      trial++;
    }
    return trial;
  }

  private int target(long trial) {
    int targets = paradigm.ids().size();
    long round = Noise.split(seed, trial / targets);
    return IntStream.range(0, targets)
        .boxed()
        .sorted(Comparator.comparingLong(k -> Noise.split(round, k)))
        .toList()
        .get((int) (trial % targets));
  }

  private static double wave(List<Light> lights, double timeS, long harmonics) {
    double sum = 0;
    for (Light light : lights) {
      double phaseRad = light.phaseRad().applyAsDouble(timeS);
      for (int h = 0; h < harmonics; h++) {
        sum += HARMONICS[h] * Math.cos((h + 1) * phaseRad);
      }
    }
    return sum;
  }

  /** Each channel's share of the response. If none is occipital, it fades from the first on. */
  public static double[] gains(List<String> channels) {
    double[] gains =
        channels.stream()
            .map(ChannelNames::canonical)
            .mapToDouble(SimulatedResponses::gain)
            .toArray();
    return IntStream.range(0, gains.length).anyMatch(c -> gains[c] > 0)
        ? gains
        : IntStream.range(0, gains.length).mapToDouble(c -> 1.0 / (c + 1)).toArray();
  }

  private static double gain(String channel) {
    if (channel.matches("o[z12]")) {
      return channel.equals("oz") ? 1 : channel.equals("o1") ? 0.8 : 0.6;
    }
    return channel.matches("po[z0-9]+") ? 0.3 : 0;
  }
}
