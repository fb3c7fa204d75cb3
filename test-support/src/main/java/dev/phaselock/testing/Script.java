package dev.phaselock.testing;

import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Marker;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** A made recording at 100 Hz, whose channels are functions of the sample index. */
public record Script(Block.Header header, List<DoubleUnaryOperator> channels) {
  public static final long START_US = 1_250_093_700_000_000L;

  /** Every feature, with an ensemble and two bands. */
  public static final String EVERYTHING =
      """
      phase: {frequencies: [10, 120/11], window: 1s, hop: 330ms}
      comb: {frequencies: [9.7, 10]}
      analytic:
        bands: [{name: a, center: 10, pass: 2, stop: 3}, {name: b, center: 20, pass: 4, stop: 8}]
        ensemble: 3
      plv: {window: 2s, hop: 700ms}
      """;

  /** 10 µV at 10 Hz, on an offset. */
  public static DoubleUnaryOperator tone(double phaseDeg, double offsetUv) {
    return n -> offsetUv + 10 * Math.cos(2 * Math.PI * n / 10 + Math.toRadians(phaseDeg));
  }

  /** The same signal with another value in [from, to). */
  public static DoubleUnaryOperator with(
      DoubleUnaryOperator signal, long from, long to, double value) {
    return n -> n >= from && n < to ? value : signal.applyAsDouble(n);
  }

  /** Channels named C3, C4 and Cz, as far as there are signals. */
  public static Script of(DoubleUnaryOperator... channels) {
    return new Script(
        new Block.Header(
            "s", "r", "amp", 100, List.of("C3", "C4", "Cz").subList(0, channels.length)),
        List.of(channels));
  }

  public Script as(Block.Header other) {
    return new Script(other, channels);
  }

  public Block block(long from, long to, Marker... markers) {
    float[] values = new float[(int) (to - from) * channels.size()];
    for (int i = 0; i < values.length; i++) {
      long sample = from + i / channels.size();
      values[i] = (float) channels.get(i % channels.size()).applyAsDouble((double) sample);
    }
    return new Block(
        header, from, START_US + 10_000 * from, values, List.of(markers), List.of(), false);
  }

  public List<Block> blocks(long from, long to, int size) {
    List<Block> blocks = new ArrayList<>();
    for (long first = from; first < to; first += size) {
      blocks.add(block(first, Math.min(to, first + size)));
    }
    return blocks;
  }

  public Block end(long sample) {
    return new Block(
        header, sample, START_US + 10_000 * sample, new float[0], List.of(), List.of(), true);
  }
}
