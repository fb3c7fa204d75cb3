package dev.phaselock.dsp.analytic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.dsp.signal.Complex;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

class EllipticTest {
  @ParameterizedTest
  @CsvFileSource(resources = "scipy-ellip.txt", delimiter = '|')
  void polesAndZerosAreScipys(String line) {
    double[] row = Arrays.stream(line.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
    List<Section> sections = Elliptic.lowPass((int) row[0], row[1], row[2]);
    DoubleStream poles =
        sections.stream()
            .map(Section::pole)
            .sorted(Comparator.comparingDouble(Complex::modulus))
            .flatMapToDouble(pole -> DoubleStream.of(pole.re(), Math.abs(pole.im())));
    assertThat(
            DoubleStream.concat(poles, sections.stream().mapToDouble(Section::zeroRad)).toArray())
        .containsExactly(Arrays.copyOfRange(row, 3, row.length), within(1e-9));
  }

  /** The orders are those of scipy.signal.ellipord. */
  @ParameterizedTest
  @CsvSource({
    "0.3, 0.5, 160, 7",
    "1.5, 2.5, 160, 7",
    "2, 3, 250, 7",
    "1, 4, 2048, 5",
    "10, 11, 100, 10",
    "20, 45, 100, 4"
  })
  void theOrderIsTheLowestThatMeetsBothEdges(
      double passHz, double stopHz, double rateHz, int order) {
    assertThat(Elliptic.order(passHz, stopHz, rateHz)).isEqualTo(order);
  }

  @Test
  void thePapersOrderOfSixMissesItsOwnSpecification() {
    assertThat(lossDb(6, 0.5)).isCloseTo(52.6, within(0.05));
    assertThat(lossDb(7, 0.5)).isGreaterThanOrEqualTo(70);
    assertThat(lossDb(7, 0.3)).isCloseTo(0.1, within(1e-6));
  }

  private static double lossDb(int order, double frequencyHz) {
    double gain = Elliptic.gainAtZero(order);
    for (Section section : Elliptic.lowPass(order, 0.3, 160)) {
      gain *=
          response(section, Complex.polar(1, 2 * Math.PI * frequencyHz / 160))
              / response(section, Complex.ONE);
    }
    return -20 * Math.log10(gain);
  }

  private static double response(Section section, Complex z) {
    Complex zero = Complex.polar(1, section.zeroRad());
    double upper = z.minus(zero).over(z.minus(section.pole())).modulus();
    return section.isFirstOrder()
        ? upper
        : upper * z.minus(zero.conjugate()).over(z.minus(section.pole().conjugate())).modulus();
  }
}
