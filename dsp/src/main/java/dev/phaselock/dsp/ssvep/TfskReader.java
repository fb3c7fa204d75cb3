package dev.phaselock.dsp.ssvep;

import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Demodulates TFSK's carriers and reads a word off them. The paper's detrending, band-pass,
 * quadrature mixing and low-pass are all linear, so here they are one complex filter, a bit long.
 */
final class TfskReader {
  static final int HOPS_PER_BIT = 10;

  private static final int CARRIERS = 3;

  /** Each carrier, then a frequency below each, then one above. Those show the noise. */
  private static final int PROBES = 3 * CARRIERS;

  private static final int NOISE_HOPS = 20 * HOPS_PER_BIT;

  /** A slot with less of the strongest slot's amplitude is taken to have had no flicker. */
  private static final double LEAST_SHARE = 0.2;

  /**
   * The word that would end at some hop.
   *
   * @param clarity above zero if it stands out from the noise as EEG alone hardly ever does
   * @param isFramed whether the separator is the strongest carrier in its slot
   * @param word empty if the bits are no target's
   */
  record Reading(double clarity, boolean isFramed, Optional<Choice> word) {}

  private static final Reading NOTHING =
      new Reading(Double.NEGATIVE_INFINITY, false, Optional.empty());

  private final TfskCode code;
  private final double[][][] kernels;
  private final double leastRatio;

  /** By lead and probe, with hop i of the segment at i modulo the length. */
  private final float[][][] powers;

  /** The latest {@code keptHops} hops can be read. */
  TfskReader(TfskCode code, double rateHz, int leads, int keptHops) {
    this.code = code;
    double[] timesS = Signals.of((int) Math.round(code.bitS() * rateHz), n -> n / rateHz);
    double[] offsetsHz = {0, -code.spacingHz() / 2, code.spacingHz() / 2};
    kernels =
        Signals.each(
            PROBES,
            probe -> {
              double frequencyHz =
                  code.carriersHz().get(probe % CARRIERS) + offsetsHz[probe / CARRIERS];
              return Signals.map(
                  FourierCoefficients.kernel(new Flicker(frequencyHz, 0), timesS),
                  Signals::detrended);
            });
    // Chance makes a short word more easily, and has another try on each lead.
    leastRatio = 3 + 4.0 / (code.slots() - 1) + Math.log(leads);
    powers = new float[leads][PROBES][Math.max(NOISE_HOPS, code.slots() * HOPS_PER_BIT) + keptHops];
  }

  /** Takes each lead's samples of the bit that ends at this hop. */
  void measure(long hop, double[][] bit) {
    for (int lead = 0; lead < bit.length; lead++) {
      double[] values = Signals.centred(bit[lead]);
      for (int probe = 0; probe < PROBES; probe++) {
        powers[lead][probe][index(hop)] =
            (float) FourierCoefficients.power(FourierCoefficients.of(values, kernels[probe]));
      }
    }
  }

  /** The clearest lead's reading. */
  Reading read(long hop) {
    Reading best = NOTHING;
    for (float[][] lead : powers) {
      Reading reading = read(lead, hop);
      best = reading.clarity > best.clarity ? reading : best;
    }
    return best;
  }

  void save(StateWriter out) {
    Arrays.stream(powers).flatMap(Arrays::stream).forEach(out::putFloats);
  }

  void restore(StateReader in) {
    Arrays.stream(powers).flatMap(Arrays::stream).forEach(in::getFloats);
  }

  private Reading read(float[][] lead, long hop) {
    int slots = code.slots();
    double[][] amplitudes =
        Signals.matrix(
            slots,
            s ->
                Signals.of(
                    CARRIERS,
                    c -> Math.sqrt(lead[c][index(hop - (long) (slots - 1 - s) * HOPS_PER_BIT)])));
    int[] shown =
        IntStream.range(0, slots)
            .map(
                s ->
                    s == slots - 1
                        ? TfskCode.SEPARATOR
                        : amplitudes[s][1] > amplitudes[s][0] ? 1 : 0)
            .toArray();
    double[] heard = Signals.of(slots, s -> amplitudes[s][shown[s]]);
    double least = LEAST_SHARE * Arrays.stream(heard).max().orElseThrow();
    if (!Arrays.stream(heard).allMatch(amplitude -> amplitude > least)) {
      return NOTHING;
    }
    double[] noise = Signals.of(CARRIERS, c -> noisePower(lead, hop, c, amplitudes, shown));
    double[] logRatios = Signals.of(slots, s -> Math.log(heard[s] * heard[s] / noise[shown[s]]));
    // The separator counts as much as all bits, which resting alpha alone can mimic.
    double separator = logRatios[slots - 1];
    double bits = (Signals.sum(logRatios) - separator) / (slots - 1);
    double unevenness =
        Math.sqrt(Signals.meanSquare(new double[][] {Signals.centred(heard)}))
            * slots
            / Signals.sum(heard);
    return new Reading(
        (separator + bits) / 2 - unevenness - Math.log(leastRatio),
        Choice.of(amplitudes[slots - 1]).target() == TfskCode.SEPARATOR,
        word(amplitudes, shown));
  }

  /** A target scores the mean amplitude of its own carriers. */
  private Optional<Choice> word(double[][] amplitudes, int[] shown) {
    int slots = shown.length;
    Choice best =
        Choice.of(
            Signals.of(
                code.words().size(),
                k ->
                    Signals.sum(Signals.of(slots, s -> amplitudes[s][code.carrier(k, s)]))
                        / slots));
    boolean exact =
        IntStream.range(0, slots).allMatch(s -> code.carrier(best.target(), s) == shown[s]);
    return exact ? Optional.of(best) : Optional.empty();
  }

  /**
   * The running level beside the carrier, raised by whatever the carrier itself has in the slots
   * where it is off. A rhythm or a hum at the carrier therefore counts as noise.
   */
  private double noisePower(
      float[][] lead, long hop, int carrier, double[][] amplitudes, int[] shown) {
    double beside = level(lead[CARRIERS + carrier], hop) + level(lead[2 * CARRIERS + carrier], hop);
    double sum = beside;
    int count = 2;
    for (int s = 0; s < shown.length; s++) {
      if (shown[s] != carrier) {
        sum += amplitudes[s][carrier] * amplitudes[s][carrier];
        count++;
      }
    }
    return Math.max(beside / 2, sum / count) + Signals.TINY;
  }

  /** The mean of exponentially distributed powers, from their median. */
  private double level(float[] probe, long hop) {
    float[] recent = new float[(int) Math.min(hop + 1, NOISE_HOPS)];
    int count = 0;
    for (int ago = 0; ago < recent.length; ago++) {
      recent[count] = probe[index(hop - ago)];
      count += Float.isNaN(recent[count]) ? 0 : 1;
    }
    Arrays.sort(recent, 0, count);
    return recent[count / 2] / Math.log(2);
  }

  private int index(long hop) {
    return Math.floorMod(hop, powers[0][0].length);
  }
}
