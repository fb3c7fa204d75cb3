package dev.phaselock.dsp.phase;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.dsp.phase.PhaseDesign.Mode;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.Waves;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class PhaseMeterTest {
  private static final double RATE = 250;
  private static final double TONE = 120.0 / 11;

  private static List<PhaseReading> read(Mode mode, boolean detrend, Samples samples) {
    List<PhaseReading> readings = new ArrayList<>();
    new PhaseDesign(
            new PhaseDesign.Spec(
                List.of(TONE), Duration.ofSeconds(2), Duration.ofMillis(500), mode, 2, detrend),
            RATE)
        .meter(
            samples.leads(),
            lent ->
                readings.add(
                    new PhaseReading(
                        lent.centre(),
                        lent.phaseDeg().clone(),
                        lent.amplitudeUv().clone(),
                        lent.lockedPhaseDeg().clone(),
                        lent.peakHz())))
        .add(samples);
    return readings;
  }

  @ParameterizedTest
  @CsvSource({"EXACT, 0", "EXACT, 8589934592", "EXACT, 1099511627776", "BIN, 0", "BIN, 8589934592"})
  void neitherAnOffsetNorItsDriftNorALargeIndexMovesTheLockedPhase(Mode mode, long first) {
    List<PhaseReading> readings =
        read(
            mode,
            true,
            Waves.sampled(first, 75_000, Waves.toneOnDriftingOffset(TONE, RATE, first)));
    assertThat(readings)
        .hasSizeGreaterThan(590)
        .allSatisfy(
            reading -> {
              assertThat(reading.lockedPhaseDeg()[0]).isCloseTo(40, within(0.05f));
              assertThat(reading.amplitudeUv()[0]).isCloseTo(5, within(0.005f));
            });
  }

  @ParameterizedTest
  @EnumSource
  void centresAreTheMultiplesOfTheHopWhoseWindowFits(Mode mode) {
    assertThat(read(mode, true, Waves.sampled(126, 749, Math::sin)))
        .extracting(PhaseReading::centre)
        .containsExactly(375L, 500L, 625L);
    assertThat(read(mode, true, Waves.sampled(127, 747, Math::sin)))
        .extracting(PhaseReading::centre)
        .containsExactly(500L);
  }

  @Test
  void withoutDetrendingAnOffsetLeaksAsEquation23Says() {
    double leak = 2 * 1000 * new FullyTraversedDft(250, false).gain(TONE);
    assertThat(
            (double)
                read(Mode.EXACT, false, Waves.sampled(0, 500, n -> 1000)).get(0).amplitudeUv()[0])
        .isCloseTo(leak, within(1e-5));
  }

  @Test
  void peaksAreTheStrongestTonesWithTheirOwnFrequencies() {
    // The weaker tone lies on a bin, where it stands higher than the stronger one between two.
    Samples tones =
        Waves.sampled(
            0,
            500,
            n ->
                7 * Math.cos(2 * Math.PI * 31 * (n - 250) / RATE - 2)
                    + 10 * Math.cos(2 * Math.PI * 12.4 * (n - 250) / RATE + 1));
    PhaseReading reading = read(Mode.PEAKS, true, tones).get(0);
    assertThat(reading.peakHz()).containsExactly(new float[] {12.4f, 31}, within(0.03f));
    assertThat(reading.amplitudeUv()).containsExactly(new float[] {10, 7}, within(0.03f));
    assertThat(reading.phaseDeg()).containsExactly(new float[] {57.296f, -114.592f}, within(0.1f));
  }

  @ParameterizedTest
  @EnumSource
  void aNanEmptiesOnlyItsOwnLeadsWindows(Mode mode) {
    List<PhaseReading> readings =
        read(
            mode,
            true,
            Waves.sampled(0, 1500, n -> n == 700 ? Double.NaN : Math.sin((double) n), Math::sin));
    assertThat(readings)
        .isNotEmpty()
        .allSatisfy(
            reading -> {
              assertThat(Float.isNaN(reading.phaseDeg()[0]))
                  .isEqualTo(Math.abs(reading.centre() - 700) < 250);
              assertThat(reading.phaseDeg()[reading.phaseDeg().length / 2]).isNotNaN();
            });
  }
}
