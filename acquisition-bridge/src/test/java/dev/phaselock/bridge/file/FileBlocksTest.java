package dev.phaselock.bridge.file;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.bridge.file.edf.EdfBuilder;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.BlockCodec;
import dev.phaselock.schemas.Limits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class FileBlocksTest {
  @Property(seed = "42", tries = 150)
  void theBlockSizeChangesNoValueIndexTimeOrMarker(
      @ForAll Specimens specimen, @ForAll @IntRange(max = 30) int size) throws IOException {
    specimen.with(
        Map.of(),
        file -> {
          List<Block> singles = Read.of(file, specimen.options(), 1).blocks();
          int next = 0;
          for (Block block : Read.of(file, specimen.options(), size).blocks()) {
            assertMadeOf(block, singles.subList(next, next + block.count()));
            next += block.count();
          }
          assertThat(next).isEqualTo(singles.size()).isPositive();
        });
  }

  private static void assertMadeOf(Block block, List<Block> singles) {
    int channels = block.header().channels().size();
    for (int n = 0; n < singles.size(); n++) {
      Block single = singles.get(n);
      assertThat(single.header()).isEqualTo(block.header());
      assertThat(single.firstSample()).isEqualTo(block.firstSample() + n);
      assertThat(single.samplesUv())
          .isEqualTo(Arrays.copyOfRange(block.samplesUv(), n * channels, (n + 1) * channels));
      assertThat(Math.abs(single.timeUs() - block.timeUs() - n * 1e6 / block.header().rateHz()))
          .isLessThanOrEqualTo(n == 0 ? 0 : 1);
    }
    assertThat(block.markers())
        .isEqualTo(singles.stream().flatMap(each -> each.markers().stream()).toList());
    assertThat(block.notices())
        .isEqualTo(singles.stream().flatMap(each -> each.notices().stream()).toList());
    assertThat(block.endOfRecording()).isEqualTo(singles.get(singles.size() - 1).endOfRecording());
  }

  @Example
  void thePublisherFollowsTheContentAndNotThePath() throws IOException {
    List<String> ids = new ArrayList<>();
    for (int value : new int[] {1, 1, 2}) {
      byte[] bytes = new EdfBuilder(16).lead("Cz", "uV", 5, n -> value).bytes(1);
      Specimens.EDF.with(
          Map.of("a.edf", bytes),
          file -> ids.add(Read.of(file).blocks().get(0).header().publisher()));
    }
    assertThat(ids.get(0)).isEqualTo(ids.get(1)).isNotEqualTo(ids.get(2));
  }

  @Example
  void blocksStayWithinTheLimitsWhateverIsAskedFor() throws IOException {
    EdfBuilder builder = new EdfBuilder(16).lead("Trigger", "", 1000, n -> n % 4 == 1 ? 1 : 0);
    List.of("a", "b", "c", "d").forEach(name -> builder.lead(name, "uV", 1000, n -> n % 100));
    Specimens.EDF.with(
        Map.of("a.edf", builder.bytes(600)),
        file -> {
          Read read = Read.of(file, ReadOptions.NONE, Integer.MAX_VALUE);
          assertThat(read.markers()).hasSize(150_000);
          for (Block block : read.blocks()) {
            assertThat(new BlockCodec().encode(block).length).isLessThan(Limits.MAX_BLOCK_BYTES);
            assertThat(block.markers().size()).isLessThan(Limits.MAX_MARKERS_PER_BLOCK);
          }
        });
  }
}
