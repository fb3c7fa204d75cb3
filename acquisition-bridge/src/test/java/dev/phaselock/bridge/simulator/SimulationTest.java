package dev.phaselock.bridge.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Marker;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class SimulationTest {
  private static final Timebase TIMEBASE = new Timebase(250, 1_767_605_400_000_000L, 0);

  private static Simulation of(Timebase timebase, int channels, List<Component> components) {
    return new Simulation("s", "r", Simulation.montage(channels), timebase, 1L << 40, components);
  }

  private static double[] channel(Block block, int channel) {
    int width = block.header().channels().size();
    return IntStream.range(0, block.count())
        .mapToDouble(n -> block.samplesUv()[n * width + channel])
        .toArray();
  }

  /** A cosine and a sine channel, which together are the analytic signal. */
  private static List<Pickup> quadrature(double phaseRad) {
    return List.of(new Pickup(0, 1, phaseRad), new Pickup(1, 1, phaseRad - Math.PI / 2));
  }

  private static double phaseRad(Block block, int n) {
    return Math.atan2(block.samplesUv()[2 * n + 1], block.samplesUv()[2 * n]);
  }

  @Property(seed = "1", tries = 50)
  void anyBlockIsPartOfTheSameSignal(
      @ForAll long seed,
      @ForAll @IntRange(max = 1500) int from,
      @ForAll @IntRange(min = 1, max = 500) int count) {
    Simulation simulation =
        of(TIMEBASE, 2, Simulation.resting(seed, 2)).plus(new Cues(100, 0, List.of("a", "b")));
    long base = 1L << 33;
    Block whole = simulation.block(base, 2000);
    Block part = simulation.block(base + from, count);
    assertThat(part.samplesUv())
        .isEqualTo(Arrays.copyOfRange(whole.samplesUv(), 2 * from, 2 * (from + count)));
    List<Marker> within =
        whole.markers().stream()
            .filter(m -> m.sample() >= part.firstSample() && m.sample() < part.endSample())
            .toList();
    assertThat(part.markers()).isEqualTo(within);
  }

  @Example
  void aToneIsACosineOfTheIndex() {
    Block block =
        of(TIMEBASE, 1, List.of(new Tone(12.5, Pickup.everywhere(1, 7, 1)))).block(20L << 33, 40);
    for (int n = 0; n < 40; n++) {
      assertThat((double) block.samplesUv()[n])
          .isCloseTo(7 * Math.cos(2 * Math.PI * n / 20 + 1), within(1e-3));
    }
  }

  @Example
  void theBackgroundHasItsStatedSizeAndFallsAsOneOverF() {
    double[] values = channel(of(TIMEBASE, 1, List.of(new Background(5, 10))).block(0, 500_000), 0);
    assertThat(Math.sqrt(Arrays.stream(values).map(v -> v * v).average().orElseThrow()))
        .isCloseTo(10, within(0.3));
    double slope = Math.log(power(values, 40) / power(values, 2)) / Math.log(40.0 / 2);
    assertThat(slope).isCloseTo(-1, within(0.15));
  }

  private static double power(double[] values, double frequencyHz) {
    double sum = 0;
    for (int from = 0; from + 1000 <= values.length; from += 1000) {
      double re = 0;
      double im = 0;
      for (int n = 0; n < 1000; n++) {
        double tapered = values[from + n] * (1 - Math.cos(2 * Math.PI * n / 1000));
        re += tapered * Math.cos(2 * Math.PI * frequencyHz * n / 250);
        im += tapered * Math.sin(2 * Math.PI * frequencyHz * n / 250);
      }
      sum += re * re + im * im;
    }
    return sum;
  }

  @Property(seed = "2", tries = 10)
  void aCoupledRhythmHasItsPlvAndLag(
      @ForAll long seed, @ForAll @IntRange(min = 10, max = 100) int percent) {
    Rhythm leader = Rhythm.of(seed, 10, 0.2, quadrature(0));
    Block a = of(TIMEBASE, 2, List.of(leader)).block(123, 1000);
    Block b =
        of(TIMEBASE, 2, List.of(leader.coupled(percent / 100.0, 0.25, quadrature(-0.7))))
            .block(123, 1000);
    double[] differences =
        IntStream.range(0, 1000).mapToDouble(n -> phaseRad(b, n) - phaseRad(a, n)).toArray();
    double re = Arrays.stream(differences).map(Math::cos).average().orElseThrow();
    double im = Arrays.stream(differences).map(Math::sin).average().orElseThrow();
    assertThat(Math.hypot(re, im)).isCloseTo(percent / 100.0, within(1e-4));
    assertThat(Math.atan2(im, re)).isCloseTo(-0.7, within(1e-3));
  }

  @Example
  void subjectsOnDifferentClocksShareARhythmOnWallTime() {
    Timebase other = new Timebase(500, TIMEBASE.startUs() - 7_000_000, 1000);
    List<Component> rhythm = List.of(Rhythm.of(3, 10, 0.5, quadrature(0)));
    Block a = of(TIMEBASE, 2, rhythm).block(250 * 993, 1);
    Block b = of(other, 2, rhythm).block(500_500, 1);
    assertThat(b.timeUs()).isEqualTo(a.timeUs());
    assertThat(phaseRad(b, 0)).isCloseTo(phaseRad(a, 0), within(1e-4));
  }
}
