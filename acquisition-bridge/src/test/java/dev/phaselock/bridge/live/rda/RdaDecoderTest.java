package dev.phaselock.bridge.live.rda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.phaselock.bridge.file.Signal;
import dev.phaselock.bridge.live.device.Chunk;
import dev.phaselock.bridge.live.device.Feeding;
import dev.phaselock.schemas.Marker;
import dev.phaselock.testing.Packets;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class RdaDecoderTest {
  private static final byte[] START = Packets.rdaStart(500, List.of("Cz", "µ1"));

  /** Ten samples whose first channel holds their own index. */
  private static byte[] block(int number) {
    double[] values =
        IntStream.range(0, 20).mapToDouble(i -> i % 2 == 0 ? 10 * number + i / 2 : -1).toArray();
    return Packets.rdaData(7000 + number, 2, values, number == 3 ? 4 : -1);
  }

  private static Feeding blocks(Feeding into, int from, int to) {
    IntStream.range(from, to).forEach(number -> into.add(block(number)));
    return into;
  }

  private static List<Chunk> decode(Feeding bytes, long seed) throws IOException {
    return bytes.through(new RdaDecoder(new BlockNumbers()), seed);
  }

  @Example
  void readsTheDescriptionAndTheMarkers() throws IOException {
    RdaDecoder decoder = new RdaDecoder(new BlockNumbers());
    List<Chunk> chunks = blocks(new Feeding().add(START), 0, 5).through(decoder, 1);
    assertThat(decoder.description().rateHz()).isEqualTo(500);
    assertThat(decoder.description().signals())
        .extracting(Signal::name)
        .containsExactly("Cz", "µ1");
    assertThat(chunks.get(3).markers()).containsExactly(new Marker(4, 1, "Stimulus/S  1"));
  }

  @Example
  void readsSixteenBitData() throws IOException {
    ByteBuffer body = ByteBuffer.allocate(16).order(ByteOrder.LITTLE_ENDIAN);
    body.putInt(0).putInt(1).putInt(0).putShort((short) -32768).putShort((short) 15);
    assertThat(
            decode(new Feeding().add(START).add(Packets.rda(2, body.array())), 1).get(0).values())
        .containsExactly(-3276.8f, 1.5f);
  }

  @Property(seed = "1", tries = 200)
  void blockNumbersCountThroughCutMessagesNoiseAndOtherTypes(
      @ForAll long seed, @ForAll @IntRange(max = 115) int kept) throws IOException {
    Feeding bytes =
        blocks(new Feeding().add(START), 0, 5)
            .add(Packets.rda(10_000, new byte[9]))
            .noise(77, seed);
    blocks(bytes, 5, 8).add(Arrays.copyOf(block(8), kept));
    List<Chunk> chunks = decode(blocks(bytes, 12, 20), seed);
    Map<Long, float[]> rows = Feeding.rows(chunks);
    assertThat(rows).hasSize(160);
    rows.forEach((n, row) -> assertThat(row).containsExactly((float) n, -1f));
    assertThat(chunks.subList(1, chunks.size())).allMatch(Chunk::counted);
  }

  @Example
  void missingBlocksOfUnevenSizeOrARestartAreNotCounted() throws IOException {
    Feeding uneven =
        blocks(new Feeding().add(START), 0, 2).add(Packets.rdaData(7002, 2, new double[6], -1));
    assertThat(decode(blocks(uneven, 5, 6), 1))
        .extracting(Chunk::counted)
        .containsExactly(false, true, true, false);
    Feeding restarted =
        blocks(new Feeding().add(START), 0, 2).add(Packets.rda(3, new byte[0])).add(START);
    assertThat(decode(blocks(restarted, 2, 4), 1))
        .extracting(Chunk::counted)
        .containsExactly(false, true, false, true);
  }

  @Example
  void aHeaderThatClaimsGigabytesIsNoise() throws IOException {
    byte[] huge = block(2);
    ByteBuffer.wrap(huge).order(ByteOrder.LITTLE_ENDIAN).putInt(16, Integer.MAX_VALUE);
    byte[] crowded = block(3);
    ByteBuffer.wrap(crowded).order(ByteOrder.LITTLE_ENDIAN).putInt(28, Integer.MAX_VALUE);
    Feeding bytes = blocks(new Feeding().add(START), 0, 2).add(huge).add(crowded);
    assertThat(decode(blocks(bytes, 4, 5), 1))
        .extracting(Chunk::position)
        .containsExactly(0L, 10L, 40L);
  }

  @Example
  void tooManyChannelsAreRefusedByName() {
    byte[] start = START.clone();
    ByteBuffer.wrap(start).order(ByteOrder.LITTLE_ENDIAN).putInt(24, 1 << 30);
    assertThatThrownBy(() -> decode(new Feeding().add(start), 1))
        .hasMessageContaining("outside 1 to 2048");
  }

  @Property(seed = "2", tries = 500)
  void anyDamageGivesDataOrAClearError(@ForAll long seed) {
    try {
      List<Chunk> chunks = decode(blocks(new Feeding().add(START), 0, 20).mutated(seed), seed);
      assertThat(Feeding.rows(chunks)).hasSize(chunks.stream().mapToInt(Chunk::count).sum());
    } catch (IOException e) {
      assertThat(e).hasMessageEndingWith("check the server");
    }
  }

  @Example
  void aRoundedIntervalGivesTheRateThatItsFileWouldHave() throws IOException {
    RdaDecoder decoder = new RdaDecoder(new BlockNumbers());
    new Feeding().add(Packets.rdaStart(1e6 / 1666.67, List.of("Cz"))).through(decoder, 1);

    assertThat(decoder.description().rateHz()).isEqualTo(600);
  }
}
