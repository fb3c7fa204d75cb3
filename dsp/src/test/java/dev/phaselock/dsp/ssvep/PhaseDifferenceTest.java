package dev.phaselock.dsp.ssvep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.dsp.phase.FullyTraversedDft;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PhaseDifferenceTest {
  private static final double FIRST_HZ = 120.0 / 11;

  @Test
  void theFullyTraversedDftKeepsThePhaseThatThePlainOneLoses() {
    // Huang's 4 s at 600 Hz. Both transforms read their nearest bin, which misses 120/11 Hz.
    int length = 2400;
    double phaseRad = 1;
    double[] tone = Signals.of(length, n -> Math.cos(2 * Math.PI * FIRST_HZ * n / 600 + phaseRad));
    double[][] plainBin =
        FourierCoefficients.kernel(new Flicker(11, 0), Signals.of(length, n -> n / 600.0));
    double plainErrorRad = FourierCoefficients.of(tone, plainBin).angleRad() - phaseRad;
    // Eq. 6: the error is π times the offset in bins, here -65°.
    assertThat(plainErrorRad).isCloseTo(Math.PI * (FIRST_HZ - 11) * 4, within(0.01));

    FullyTraversedDft dft = new FullyTraversedDft(length / 2, false);
    double centreRad = 2 * Math.PI * FIRST_HZ * (dft.order() - 1) / 600 + phaseRad;
    double errorRad = dft.at(11, 600, tone).angleRad() - centreRad;
    assertThat(Math.IEEEremainder(errorRad, 2 * Math.PI)).isCloseTo(0, within(1e-4));
  }

  @Test
  void refersThePhasesToTheMarker() {
    List<Target> targets =
        IntStream.range(0, 4)
            .mapToObj(
                k ->
                    new Target(
                        "t" + k,
                        List.of(new Flicker(FIRST_HZ, 0), new Flicker(15, k * Math.PI / 2))))
            .toList();
    TrialMaker maker = TrialMaker.of(targets, 600, 2, 0);
    Decoder decoder = Decoder.uncalibrated(new Auto(), maker.experiment()).orElseThrow();
    assertThat(decoder.method()).isEqualTo("phase-difference");
    for (Trial trial : maker.trials(k -> 1)) {
      Choice choice = decoder.decide(trial.epoch()).orElseThrow();
      assertThat(choice.target()).isEqualTo(trial.target());
      assertThat(choice.score()).isCloseTo(1, within(1e-3));
    }
  }
}
