package dev.phaselock.dsp.ssvep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class TfskStreamTest {
  private static final double RATE_HZ = 128;
  private static final TfskCode CODE =
      new TfskCode(
          List.of(7.0, 11.0, 15.0), Duration.ofMillis(1200), List.of("000", "101", "110", "111"));
  private static final List<String> SHOWN = List.of("101", "111", "010", "000", "110");
  private static final int START = 333;
  private static final double WORD_SAMPLES = 4 * 1.2 * RATE_HZ;

  private record Word(Choice choice, long start) {}

  @Example
  void findsEachConfiguredWordAndItsStart() {
    List<Word> words = decode(signal(), 0, 4000, 4000);
    assertThat(words).extracting(word -> word.choice().target()).containsExactly(1, 3, 0, 2);
    assertThat((double) words.get(3).start())
        .isCloseTo(START + 4 * WORD_SAMPLES, within(0.25 * 1.2 * RATE_HZ));
  }

  @Property(seed = "1", tries = 10)
  void blocksAndRestoresChangeNothing(@ForAll @IntRange(min = 5, max = 700) int block) {
    float[] signal = signal();
    assertThat(decode(signal, 0, 4000, block)).isEqualTo(decode(signal, 0, 4000, 4000));
  }

  @Property(seed = "2", tries = 60)
  void aWordCutByTheSegmentsEdgeIsRightOrLeftOut(@ForAll @IntRange(max = 600) int cut) {
    int end = (int) (START + 5 * WORD_SAMPLES) - cut;
    assertThat(
            decode(signal(), START + cut, end, 4000).stream()
                .map(word -> word.choice().target())
                .toList())
        .isIn(List.of(1, 3, 0, 2), List.of(3, 0), List.of(1, 3, 0), List.of(3, 0, 2));
  }

  @Example
  void staysSilentOnSteadyTonesAtTheCarriers() {
    float[] signal = new float[8000];
    Random random = new Random(3);
    for (int n = 0; n < signal.length; n++) {
      double rad = 2 * Math.PI * n / RATE_HZ;
      signal[n] =
          (float) (30 * Math.cos(11 * rad) + 30 * Math.cos(15 * rad) + 5 * random.nextGaussian());
    }
    assertThat(decode(signal, 0, signal.length, 8000)).isEmpty();
  }

  /** The third word is no target's. */
  private static float[] signal() {
    String slots = String.join("2", SHOWN) + "2";
    float[] signal = new float[4000];
    Random random = new Random(1);
    double phaseRad = 0;
    for (int n = 0; n < signal.length; n++) {
      int slot = (int) Math.floor((n - START) / (1.2 * RATE_HZ));
      boolean shown = slot >= 0 && slot < slots.length();
      phaseRad += shown ? 2 * Math.PI * (7 + 4 * (slots.charAt(slot) - '0')) / RATE_HZ : 0;
      signal[n] =
          (float)
              (20_000
                  + 0.1 * n
                  + (shown ? 10 * Math.cos(phaseRad) : 0)
                  + 3 * random.nextGaussian());
    }
    return signal;
  }

  /** Saves and restores after every block. */
  private static List<Word> decode(float[] signal, int from, int to, int block) {
    List<Word> words = new ArrayList<>();
    TfskStream stream = open(words);
    for (int n = from; n < to; n += block) {
      stream.add(Samples.of(0, 1, signal).slice(n, Math.min(to, n + block)));
      StateWriter state = new StateWriter();
      stream.save(state);
      stream = open(words);
      stream.restore(new StateReader(state.toBytes()));
    }
    stream.endSegment();
    return words;
  }

  private static TfskStream open(List<Word> words) {
    return new TfskStream(CODE, RATE_HZ, 1, (choice, start) -> words.add(new Word(choice, start)));
  }
}
