package dev.phaselock.cli.plots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.phaselock.schemas.Block;
import dev.phaselock.testing.ReportData;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.LongToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class RawSignalTest {
  private static final Block.Header HEADER =
      new Block.Header("a", "r", "p", 1000, List.of("Oz", "flat"));

  private static Block block(long first, int count, LongToDoubleFunction valueAt) {
    float[] samples = new float[2 * count];
    for (int n = 0; n < count; n++) {
      samples[2 * n] = (float) valueAt.applyAsDouble(first + n);
    }
    return new Block(HEADER, first, 0, samples, List.of(), List.of(), false);
  }

  private static JsonNode json(List<Block> blocks) {
    RawSignal signal = new RawSignal(HEADER);
    blocks.forEach(signal::add);
    return signal.json();
  }

  private static double[] trace(JsonNode json) {
    return ReportData.unpack(json.at("/traces/0"), json.get("points").asInt());
  }

  @Test
  void aPopOfOneSampleSurvivesTheThinningAndAGapStaysEmpty() {
    LongToDoubleFunction pop = n -> n == 21_003 ? 500 : 0;
    JsonNode json = json(List.of(block(0, 22_000, pop), block(24_000, 1000, pop)));
    double[] trace = trace(json);
    double stepS = json.get("stepS").asDouble();
    for (int i = 0; i < trace.length; i++) {
      double timeS = json.get("startS").asDouble() + i * stepS;
      if (trace[i] > 1) {
        assertThat(timeS).isCloseTo(21.003, within(2 * stepS));
      }
      if (Math.abs(Math.abs(timeS - 23) - 1) > 2 * stepS) {
        assertThat(Double.isNaN(trace[i])).isEqualTo(Math.abs(timeS - 23) < 1);
      }
    }
    assertThat(Arrays.stream(trace).filter(value -> value > 499)).hasSize(1);
  }

  /** A Hann window of T seconds gives a tone of amplitude A the density A²T/3 in its bin. */
  @Test
  void mainsStandsAtItsFrequencyAndItsPowerOnALargeOffset() {
    JsonNode json =
        json(List.of(block(0, 10_000, n -> 40_000 + 300 * Math.sin(2 * Math.PI * 0.05 * n))));
    assertThat(json.get("stepHz").asDouble()).isEqualTo(0.5);
    assertThat(ReportData.unpack(json.at("/spectra/0"), json.get("bins").asInt())[100])
        .isCloseTo(10 * Math.log10(300 * 300 * 2 / 3.0), within(0.01));
    assertThat(json.at("/spectra/1/0").isNull()).isTrue();
  }

  @Property(seed = "4", tries = 20)
  void blocksOfAnySizeAndOrderGiveOnePicture(
      @ForAll @IntRange(min = 20, max = 3000) int size, @ForAll long seed) {
    List<Block> blocks = new ArrayList<>();
    for (int first = 0; first < 15_000; first += size) {
      blocks.add(block(first, Math.min(size, 15_000 - first), n -> Math.sin(0.1 * n)));
    }
    blocks.add(blocks.get(0));
    Collections.shuffle(blocks, new Random(seed));
    assertThat(json(blocks)).isEqualTo(json(List.of(block(0, 15_000, n -> Math.sin(0.1 * n)))));
  }
}
