package dev.phaselock.bridge.live.biosemi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.bridge.live.device.Chunk;
import dev.phaselock.bridge.live.device.Feeding;
import dev.phaselock.testing.Packets;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class BioSemiDecoderTest {
  private static final int CHANNELS = 8;
  private static final double[] OFFSETS_UV =
      new Random(1).doubles(CHANNELS, -20_000, 20_000).map(Math::rint).toArray();

  private static byte[] frame(int n, double extraUv, boolean status) {
    byte[] frame =
        Packets.bioSemi(CHANNELS, c -> OFFSETS_UV[c] + n + extraUv, n == 30 ? 0xFFFF : 0);
    return status ? frame : Arrays.copyOf(frame, 3 * CHANNELS);
  }

  private static Feeding frames(Feeding into, int from, int to, boolean status) {
    for (int n = from; n < to; n++) {
      into.add(frame(n, 0, status));
    }
    return into;
  }

  private static List<Chunk> decode(Feeding bytes, boolean status, long seed) throws IOException {
    return bytes.through(new BioSemiDecoder(CHANNELS + (status ? 1 : 0), status), seed);
  }

  @Example
  void aCountIsAThirtySecondOfAMicrovoltAndTheStatusIsWhole() throws IOException {
    byte[] frame = {-1, -1, 0x7F, 0, 0, (byte) 0x80, 0x34, 0x12, (byte) 0x98};
    assertThat(new Feeding().add(frame).through(new BioSemiDecoder(3, true), 1).get(0).values())
        .containsExactly(262_144f - 1f / 32, -262_144f, 0x981234);
  }

  @Property(seed = "1", tries = 300)
  void findsTheFramesAgainAfterStrayOrMissingBytes(
      @ForAll long seed,
      @ForAll boolean status,
      @ForAll @IntRange(max = 23) int kept,
      @ForAll @IntRange(max = 300) int noise)
      throws IOException {
    int frameBytes = frame(0, 0, status).length;
    int length = (kept + noise) % frameBytes == 0 ? noise + 1 : noise;
    Feeding bytes =
        frames(new Feeding(), 0, 50, status)
            .add(Arrays.copyOf(frame(50, 0, status), kept))
            .noise(length, seed);
    List<Chunk> chunks = decode(frames(bytes, 51, 150, status), status, seed);
    NavigableMap<Long, float[]> rows = Feeding.rows(chunks);
    assertThat(chunks.stream().mapToLong(Chunk::noiseBytes).sum()).isPositive();
    assertThat(rows.lastKey()).isBetween(148L, 150L);
    for (int c = 0; c < CHANNELS; c++) {
      assertThat((double) rows.lastEntry().getValue()[c]).isEqualTo(OFFSETS_UV[c] + 149);
    }
  }

  @Property(seed = "2", tries = 100)
  void aPulseOrAStepOfTheSignalItselfIsKept(
      @ForAll long seed,
      @ForAll boolean status,
      @ForAll @IntRange(min = 1, max = 200) int frames,
      @ForAll @IntRange(min = -200, max = 200) int millivolts)
      throws IOException {
    Feeding bytes = new Feeding();
    for (int n = 0; n < 300; n++) {
      bytes.add(frame(n, n >= 50 && n < 50 + frames ? 1000.0 * millivolts : 0, status));
    }
    List<Chunk> chunks = decode(bytes, status, seed);
    assertThat(chunks).allMatch(chunk -> chunk.noiseBytes() == 0);
    assertThat(Feeding.rows(chunks)).hasSize(300);
  }

  @Property(seed = "3", tries = 300)
  void anyDamageGivesWholeSamplesInOrder(@ForAll long seed, @ForAll boolean status)
      throws IOException {
    List<Chunk> chunks = decode(frames(new Feeding(), 0, 150, status).mutated(seed), status, seed);
    assertThat(Feeding.rows(chunks)).hasSize(chunks.stream().mapToInt(Chunk::count).sum());
  }
}
