package dev.phaselock.dsp.analytic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.dsp.signal.Complex;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.Waves;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AnalyticStreamTest {
  private static final Band NARROW = new Band("alpha", 10, 0.3, 0.5, 6);
  private static final Band WIDE = new Band("alpha", 10, 1.5, 2.5, 0);

  private record Row(
      long sample,
      double phaseDeg,
      double amplitudeUv,
      double frequencyHz,
      double reliability,
      boolean settled) {
    Complex value() {
      return Complex.polar(amplitudeUv, Math.toRadians(phaseDeg));
    }
  }

  private static AnalyticDesign design(Band band, int ensemble, double rateHz) {
    return new AnalyticDesign(band, new AnalyticDesign.Spec(ensemble, null, 0), rateHz);
  }

  private static List<Row> run(AnalyticDesign design, Samples samples, int lead) {
    List<Row> all = new ArrayList<>();
    AnalyticStream stream =
        new AnalyticStream(
            design,
            samples.leads(),
            true,
            rows -> {
              for (int n = 0, i = lead; n < rows.count(); n++, i += rows.width()) {
                all.add(
                    new Row(
                        rows.sample(n),
                        rows.phaseDeg(n, n + 1)[lead],
                        rows.amplitudeUv()[i],
                        rows.frequencyHz()[i],
                        rows.reliability()[i],
                        rows.settled()[i]));
              }
            });
    stream.add(samples);
    stream.endSegment();
    return all;
  }

  private static List<Row> settled(AnalyticDesign design, Samples samples) {
    return run(design, samples, 0).stream().filter(Row::settled).toList();
  }

  private static Samples noise(int seconds, int rateHz) {
    Random random = new Random(1);
    return Waves.sampled(0, seconds * rateHz, n -> 20 * random.nextGaussian());
  }

  @ParameterizedTest
  @CsvSource({
    "0.3, 0.5, 250, 1, 0",
    "0.3, 0.5, 250, 20, 8589934592",
    "1.5, 2.5, 160, 1, 8589934592",
    "1.5, 2.5, 2048, 1, 0",
    "4, 6, 125, 5, 0",
    "0.1, 2, 250, 1, 0"
  })
  void neitherAnOffsetNorItsDriftNorALargeIndexMovesASettledPhase(
      double passHz, double stopHz, double rateHz, int ensemble, long first) {
    AnalyticDesign design = design(new Band("alpha", 10, passHz, stopHz, 0), ensemble, rateHz);
    Samples samples =
        Waves.sampled(
            first, (int) (200 * rateHz), Waves.toneOnDriftingOffset(10.05, rateHz, first));
    assertThat(settled(design, samples))
        .hasSizeGreaterThan(500)
        .allSatisfy(
            row -> {
              assertThat(
                      Waves.differenceDeg(
                          row.phaseDeg(),
                          40 + Math.toDegrees(Waves.phaseRad(10.05, rateHz, row.sample()))))
                  .isLessThan(1);
              assertThat(row.frequencyHz()).isCloseTo(10.05, within(0.01));
            });
  }

  @Test
  void threeHoursOfDriftCostNoPrecision() {
    List<Row> rows =
        settled(
            design(WIDE, 1, 100),
            Waves.sampled(0, 1_080_000, Waves.toneOnDriftingOffset(10, 100, 0)));
    assertThat(rows.subList(rows.size() - 2000, rows.size()))
        .allSatisfy(
            row ->
                assertThat(Waves.differenceDeg(row.phaseDeg(), 40 + 36.0 * row.sample()))
                    .isLessThan(1));
  }

  @Test
  void strongHumDoesNotAliasIntoTheBand() {
    // At 160 Hz the band is kept at 8 Hz, so 50.2 Hz would fold onto 10.2 Hz.
    Samples hum = Waves.sampled(0, 48_000, n -> 1000 * Math.sin(2 * Math.PI * 50.2 * n / 160));
    assertThat(run(design(NARROW, 1, 160), hum, 0))
        .filteredOn(row -> Math.abs(row.sample() - 24_000) < 8000)
        .isNotEmpty()
        .allSatisfy(row -> assertThat(row.amplitudeUv()).isLessThan(0.001));
  }

  @Test
  void theAutomaticLookAheadKeepsTheErrorUnderOnePercent() {
    Samples noise = noise(600, 160);
    List<Row> whole =
        run(
            new AnalyticDesign(NARROW, new AnalyticDesign.Spec(1, Duration.ofMinutes(15), 0), 160),
            noise,
            0);
    assertThat(error(run(design(NARROW, 1, 160), noise, 0), whole)).isLessThan(0.01);
    AnalyticDesign hasty =
        new AnalyticDesign(NARROW, new AnalyticDesign.Spec(1, Duration.ofSeconds(8), 0), 160);
    assertThat(error(run(hasty, noise, 0), whole)).isBetween(0.03, hasty.truncationError());
  }

  private static double error(List<Row> rows, List<Row> truth) {
    double error = 0;
    double power = 0;
    for (int i = 0; i < rows.size(); i++) {
      error += Math.pow(rows.get(i).value().minus(truth.get(i).value()).modulus(), 2);
      power += Math.pow(truth.get(i).amplitudeUv(), 2);
    }
    return Math.sqrt(error / power);
  }

  @Test
  void theEnsembleCalmsFrequencySpikesAndReliabilityDropsWithTheEnvelope() {
    Samples noise = noise(3000, 80);
    List<Row> many = settled(design(NARROW, 100, 80), noise);
    assertThat(rareExcursionHz(many))
        .isLessThan(0.8 * rareExcursionHz(settled(design(NARROW, 1, 80), noise)));
    List<Row> byEnvelope =
        many.stream().sorted(Comparator.comparingDouble(Row::amplitudeUv)).toList();
    assertThat(
            byEnvelope.stream()
                .limit(many.size() / 200)
                .mapToDouble(Row::reliability)
                .average()
                .orElseThrow())
        .isLessThan(0.9);
    assertThat(
            byEnvelope.stream()
                .skip(many.size() / 2)
                .mapToDouble(Row::reliability)
                .average()
                .orElseThrow())
        .isGreaterThan(0.99);
  }

  private static double rareExcursionHz(List<Row> rows) {
    return rows.stream()
        .mapToDouble(row -> Math.abs(row.frequencyHz() - 10))
        .sorted()
        .toArray()[(int) (0.999 * rows.size())];
  }

  @Test
  void rowsAreTheMultiplesOfTheStepAndSettleALookAheadFromBothEnds() {
    AnalyticDesign design = design(WIDE, 1, 160);
    List<Row> rows = run(design, Waves.sampled(1001, 8000, Math::sin), 0);
    assertThat(rows)
        .extracting(Row::sample)
        .isEqualTo(LongStream.rangeClosed(251, 2250).mapToObj(m -> 4 * m).toList());
    assertThat(rows)
        .allSatisfy(
            row ->
                assertThat(row.settled())
                    .isEqualTo(
                        Math.min(row.sample() - 1001, 9000 - row.sample())
                            >= design.lookaheadSamples()));
  }

  @Test
  void oneSecondOfNanEmptiesOneSecondOfOneLead() {
    LongToDoubleFunction tone = n -> 5 * Math.cos(2 * Math.PI * n / 16);
    // The electrode comes back at another offset, as it does after it has come loose.
    Samples samples =
        Waves.sampled(
            0,
            16_000,
            n ->
                n < 8000
                    ? tone.applyAsDouble(n)
                    : n < 8160 ? Double.NaN : tone.applyAsDouble(n) + 30_000,
            tone);
    AnalyticDesign design = design(WIDE, 3, 160);
    List<Row> broken = run(design, samples, 0);
    assertThat(broken)
        .allSatisfy(
            row ->
                assertThat(Double.isNaN(row.phaseDeg()))
                    .isEqualTo(row.sample() >= 8000 && row.sample() < 8160));
    assertThat(broken)
        .filteredOn(Row::settled)
        .hasSizeGreaterThan(2000)
        .allSatisfy(
            row ->
                assertThat(Waves.differenceDeg(row.phaseDeg(), 22.5 * row.sample())).isLessThan(1));
    assertThat(run(design, samples, 1)).isEqualTo(run(design, Waves.sampled(0, 16_000, tone), 0));
  }
}
