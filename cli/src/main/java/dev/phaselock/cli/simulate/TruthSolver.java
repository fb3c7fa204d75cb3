package dev.phaselock.cli.simulate;

import dev.phaselock.bridge.simulator.Rhythm;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.bridge.simulator.Tone;
import dev.phaselock.dsp.analytic.Band;
import dev.phaselock.dsp.signal.Complex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Works out a recording's truth from its components, without making a sample. */
final class TruthSolver {
  /** Points of one swing. The mean of a smooth periodic function needs few. */
  private static final int POINTS = 64;

  /** Below this a lead has cancelled, as a channel does against itself, and has no phase. */
  private static final double LEAST_UV = 1e-6;

  private final Electrodes electrodes;
  private final Simulation recording;

  TruthSolver(Electrodes electrodes, Simulation recording) {
    this.electrodes = electrodes;
    this.recording = recording;
  }

  Truth solve(List<Double> tonesHz, List<Band> bands, List<List<String>> listedPairs) {
    List<Truth.Phase> phases = new ArrayList<>();
    for (Tone tone : recording.components(Tone.class)) {
      for (String lead :
          tonesHz.contains(tone.frequencyHz()) ? electrodes.leads() : List.<String>of()) {
        Complex phasor = electrodes.phasor(lead, tone.pickups());
        if (phasor.modulus() > LEAST_UV) {
          phases.add(
              new Truth.Phase(
                  lead, tone.frequencyHz(), phasor.modulus(), Math.toDegrees(phasor.angleRad())));
        }
      }
    }
    List<Truth.Plv> plvs = new ArrayList<>();
    for (Band band : bands) {
      plvs.addAll(locking(band, this, listedPairs.isEmpty() ? allPairs() : listedPairs));
    }
    return new Truth(recording.subject(), phases, plvs);
  }

  /** Gives each lead's swing, unless the band holds more than one tone or rhythm. */
  private Optional<Function<String, List<Complex>>> swings(Band band) {
    List<Tone> tones =
        recording.components(Tone.class).stream()
            .filter(tone -> SimulatedLab.isWithin(tone.frequencyHz(), band))
            .toList();
    List<Rhythm> rhythms =
        recording.components(Rhythm.class).stream()
            .filter(
                rhythm ->
                    Math.abs(rhythm.centerHz() - band.centerHz())
                        < band.stopHz() + rhythm.reachHz())
            .toList();
    boolean oneTone =
        rhythms.isEmpty() && tones.size() == 1 && passes(band, tones.get(0).frequencyHz(), 0);
    boolean oneRhythm =
        tones.isEmpty()
            && rhythms.stream().map(Rhythm::seed).distinct().count() == 1
            && rhythms.stream()
                .allMatch(rhythm -> passes(band, rhythm.centerHz(), rhythm.reachHz()));
    Map<String, List<Complex>> swings = new HashMap<>();
    return oneTone || oneRhythm
        ? Optional.of(lead -> swings.computeIfAbsent(lead, name -> swing(name, tones, rhythms)))
        : Optional.empty();
  }

  /** The first lead of each pair is this recording's, and the second is the other's. */
  List<Truth.Plv> locking(Band band, TruthSolver other, List<List<String>> pairs) {
    Optional<Function<String, List<Complex>>> ours = swings(band);
    Optional<Function<String, List<Complex>>> theirs = other.swings(band);
    if (ours.isEmpty() || theirs.isEmpty()) {
      return List.of();
    }
    List<Truth.Plv> rows = new ArrayList<>();
    for (List<String> pair : pairs) {
      List<Complex> a = ours.get().apply(pair.get(0));
      List<Complex> b = theirs.get().apply(pair.get(1));
      if (a.get(0).modulus() > LEAST_UV && b.get(0).modulus() > LEAST_UV) {
        Complex mean =
            IntStream.range(0, POINTS)
                .mapToObj(
                    i -> Complex.polar(1.0 / POINTS, b.get(i).angleRad() - a.get(i).angleRad()))
                .reduce(Complex::plus)
                .orElseThrow();
        rows.add(
            new Truth.Plv(
                band.name(),
                pair.get(0),
                pair.get(1),
                Math.min(1, mean.modulus()),
                Math.toDegrees(mean.angleRad())));
      }
    }
    return rows;
  }

  private static boolean passes(Band band, double centerHz, double reachHz) {
    return Math.abs(centerHz - band.centerHz()) + reachHz <= band.passHz();
  }

  /** A lead's analytic signal through one swing, without the turning that all leads share. */
  private List<Complex> swing(String lead, List<Tone> tones, List<Rhythm> rhythms) {
    Complex[] points = new Complex[POINTS];
    Arrays.fill(
        points,
        tones.isEmpty() ? new Complex(0, 0) : electrodes.phasor(lead, tones.get(0).pickups()));
    for (Rhythm rhythm : rhythms) {
      Complex phasor = electrodes.phasor(lead, rhythm.pickups());
      double depthRad = rhythm.swingDepthRad();
      for (int i = 0; i < POINTS; i++) {
        points[i] =
            points[i].plus(
                phasor.times(Complex.polar(1, depthRad * Math.sin(2 * Math.PI * i / POINTS))));
      }
    }
    return List.of(points);
  }

  private List<List<String>> allPairs() {
    List<String> leads = electrodes.leads();
    List<List<String>> pairs = new ArrayList<>();
    for (int a = 0; a < leads.size(); a++) {
      for (int b = a + 1; b < leads.size(); b++) {
        pairs.add(List.of(leads.get(a), leads.get(b)));
      }
    }
    return pairs;
  }
}
