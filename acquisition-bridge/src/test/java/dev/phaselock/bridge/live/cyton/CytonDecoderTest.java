package dev.phaselock.bridge.live.cyton;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.bridge.live.device.Chunk;
import dev.phaselock.bridge.live.device.Feeding;
import dev.phaselock.testing.Packets;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class CytonDecoderTest {
  private static byte[] packet(long n) {
    return Packets.cyton(n, c -> 1000.0 * c - 3000 + n);
  }

  private static Feeding packets(Feeding into, int from, int to) {
    for (int n = from; n < to; n++) {
      into.add(packet(n));
    }
    return into;
  }

  private static void assertInPlace(Map<Long, float[]> rows) {
    rows.forEach(
        (n, row) -> {
          assertThat((double) row[0]).isCloseTo(n - 3000.0, within(0.02));
          assertThat((double) row[7]).isCloseTo(n + 4000.0, within(0.02));
        });
  }

  @Example
  void fullScaleIsTheReferenceOverTheGain() throws IOException {
    byte[] extremes = packet(0);
    System.arraycopy(new byte[] {0x7F, -1, -1, (byte) 0x80, 0, 1}, 0, extremes, 2, 6);
    float[] row =
        new Feeding()
            .add(extremes)
            .add(packet(1))
            .through(new CytonDecoder(false), 1)
            .get(0)
            .values();
    assertThat(row).startsWith(187_500f, -187_500f);
  }

  @Property(seed = "1", tries = 50)
  void countsLostPacketsAcrossTheCountersWrap(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 255) int lost) throws IOException {
    Feeding bytes = packets(packets(new Feeding(), 0, 250), 250 + lost, 600);
    Map<Long, float[]> rows = Feeding.rows(bytes.through(new CytonDecoder(false), seed));
    assertThat(rows).hasSize(600 - lost);
    assertInPlace(rows);
  }

  @Property(seed = "2", tries = 300)
  void noiseOrACutPacketCostsAtMostTwoSamplesAndSpoilsNone(
      @ForAll long seed,
      @ForAll @IntRange(max = 32) int kept,
      @ForAll @IntRange(max = 200) int noise)
      throws IOException {
    // Noise that completes the cut packet exactly cannot be seen without a checksum.
    int length = kept + noise == 33 ? noise + 1 : noise;
    Feeding bytes =
        packets(new Feeding(), 0, 20).add(Arrays.copyOf(packet(20), kept)).noise(length, seed);
    Map<Long, float[]> rows =
        Feeding.rows(packets(bytes, 21, 40).through(new CytonDecoder(false), seed));
    assertThat(rows.size()).isBetween(38, 39);
    assertInPlace(rows);
  }

  @Example
  void aRepeatedPacketIsNoLapOfLoss() throws IOException {
    Feeding bytes = packets(packets(new Feeding(), 0, 10), 9, 20);
    Map<Long, float[]> rows = Feeding.rows(bytes.through(new CytonDecoder(false), 3));
    assertThat(rows.size()).isEqualTo(20);
    assertInPlace(rows);
  }

  @Example
  void aDaisySampleIsAnOddPacketAndTheEvenOneAfterIt() throws IOException {
    Feeding bytes = packets(packets(new Feeding(), 0, 6), 7, 11);
    Map<Long, float[]> rows = Feeding.rows(bytes.through(new CytonDecoder(true), 3));
    assertThat(rows).containsOnlyKeys(1L, 2L, 4L, 5L);
    assertThat((double) rows.get(4L)[0]).isCloseTo(7 - 3000.0, within(0.02));
    assertThat((double) rows.get(4L)[8]).isCloseTo(8 - 3000.0, within(0.02));
  }

  @Property(seed = "3", tries = 300)
  void anyDamageGivesRisingPositions(@ForAll long seed, @ForAll boolean daisy) throws IOException {
    List<Chunk> chunks =
        packets(new Feeding(), 0, 100).mutated(seed).through(new CytonDecoder(daisy), seed);
    assertThat(chunks.stream().map(Chunk::position)).isSorted().doesNotHaveDuplicates();
  }
}
