package dev.phaselock.bridge.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import com.sun.management.ThreadMXBean;
import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.file.edf.EdfBuilder;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.BlockCodec;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Whatever is done to a file, it gives valid blocks or an error for the user, with little work. */
class DamagedFilesTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final List<String> WORDS =
      List.of(
          "99999999",
          "-1",
          "0",
          "1e308",
          "1e-300",
          "NaN",
          "\n",
          ",",
          ";",
          "\"",
          "\0\0\0\0",
          "\u00ff\u00ff\u00ff\u007f",
          "\u00ff\u00ff\u00ff\u00ff");

  @Property(seed = "41", tries = 3600, shrinking = ShrinkingMode.OFF)
  void cutAndMutatedFilesEndInDataOrAClearError(@ForAll Specimens specimen, @ForAll long seed)
      throws IOException {
    Random random = new Random(seed);
    List<String> names = List.copyOf(specimen.files.keySet());
    String name = names.get(random.nextInt(names.size()));
    byte[] bytes = specimen.files.get(name);
    for (int changes = 1 + random.nextInt(3); changes > 0 && bytes.length > 0; changes--) {
      bytes = changed(bytes, random);
    }
    specimen.with(
        Map.of(name, bytes),
        file -> assertThat(allocatedBytes(file, specimen.options())).isLessThan(32 << 20));
  }

  @Example
  void everySpecimenIsValidAsItIs() throws IOException {
    for (Specimens specimen : Specimens.values()) {
      specimen.with(Map.of(), file -> assertValid(Read.of(file, specimen.options())));
    }
  }

  @Example
  void headersThatClaimGigabytesAllocateNothing() throws IOException {
    byte[] edf =
        new EdfBuilder(24)
            .recordSeconds("1000")
            .lead("Cz", "uV", 99_999_999, n -> 0)
            .statingRecords(99_999_999)
            .bytes(0);
    byte[] xdf = new Packed().text("XDF:").whole(1, 4).whole(4, 60_000_000).whole(2, 1).bytes();
    byte[] set =
        new Packed()
            .field(126, "MATLAB 5.0 MAT-file")
            .text("IM")
            .whole(4, 14, 4_000_000_000L)
            .bytes();
    byte[] gdf =
        overwritten(
            Specimens.GDF_1.files.get("a.gdf"),
            256 + 2 * 216,
            new Packed().whole(4, 2_000_000_000).bytes());
    for (byte[] bytes : List.of(edf, xdf, set, gdf)) {
      Specimens.EDF.with(
          Map.of("a.edf", bytes),
          file -> {
            long withClassLoading = allocatedBytes(file, ReadOptions.NONE);
            assertThat(Math.min(withClassLoading, allocatedBytes(file, ReadOptions.NONE)))
                .isLessThan(1 << 20);
          });
    }
  }

  private static long allocatedBytes(Path file, ReadOptions options) {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    try {
      assertValid(Read.of(file, options));
    } catch (InputException e) {
      assertThat(e.getMessage())
          .startsWith(file.getParent().toString())
          .doesNotContain("\n", "Exception")
          .contains(";");
    }
    return THREADS.getCurrentThreadAllocatedBytes() - before;
  }

  private static void assertValid(Read read) {
    BlockCodec codec = new BlockCodec();
    long next = 0;
    for (Block block : read.blocks()) {
      assertThatCode(() -> codec.decode(codec.encode(block))).doesNotThrowAnyException();
      assertThat(block.firstSample()).isGreaterThanOrEqualTo(next);
      next = block.endSample();
    }
    assertThat(next).isEqualTo(read.info().endSample());
    assertThat(read.blocks()).last().matches(Block::endOfRecording);
  }

  private static byte[] changed(byte[] bytes, Random random) {
    int at = random.nextInt(bytes.length);
    byte[] word = new Packed().field(1, WORDS.get(random.nextInt(WORDS.size()))).bytes();
    Packed before = new Packed().raw(Arrays.copyOf(bytes, at));
    return switch (random.nextInt(6)) {
      case 0 -> before.bytes();
      case 1 -> before.raw(word).raw(Arrays.copyOfRange(bytes, at, bytes.length)).bytes();
      case 2 ->
          before
              .raw(
                  Arrays.copyOfRange(
                      bytes, Math.min(bytes.length, at + 1 + random.nextInt(20)), bytes.length))
              .bytes();
      case 3 -> overwritten(bytes, at, new byte[] {(byte) (bytes[at] ^ (1 << random.nextInt(8)))});
      case 4 -> overwritten(bytes, at, word);
      default -> overwritten(bytes, at / 4 * 4, word);
    };
  }

  private static byte[] overwritten(byte[] bytes, int at, byte[] word) {
    byte[] copy = bytes.clone();
    System.arraycopy(word, 0, copy, at, Math.min(word.length, bytes.length - at));
    return copy;
  }
}
