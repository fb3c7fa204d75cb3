package dev.phaselock.jobs.intake;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.config.Configs;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.RecordCodec;
import dev.phaselock.schemas.Topic;
import dev.phaselock.testing.Script;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.specific.SpecificRecord;

class RepeatabilityTest {
  private static final int LENGTH = 3000;
  private static final List<String> VARIANTS =
      List.of(
          Script.EVERYTHING,
          Script.EVERYTHING.replace("hop: 330ms", "hop: 330ms, mode: bin")
              + "reference: average\nmax-fill: 100ms",
          Script.EVERYTHING
                  .replace("hop: 330ms", "hop: 3s, mode: peaks")
                  .replace("ensemble: 3", "lookahead: 1s\n  ensemble: 2")
              + "channels: [Cz, C3-C4]");

  /** Noise on an offset, with a first zero, two runs of NaN and a flat stretch. */
  private static DoubleUnaryOperator troubled(Random random) {
    double[] noise = random.doubles(LENGTH, 5000, 5040).toArray();
    DoubleUnaryOperator signal = Script.with(n -> noise[(int) n], 0, 1, 0);
    for (int longest : new int[] {4, 300}) {
      int from = 1 + random.nextInt(LENGTH);
      signal = Script.with(signal, from, from + random.nextInt(longest), Double.NaN);
    }
    int from = 1 + random.nextInt(LENGTH);
    return Script.with(signal, from, from + random.nextInt(500), 7);
  }

  private static List<String> play(Setup setup, List<Block> blocks, Random restores) {
    List<String> records = new ArrayList<>();
    RecordCodec codec = new RecordCodec();
    Consumer<SpecificRecord> sink =
        record ->
            records.add(Topic.of(record) + " " + HexFormat.of().formatHex(codec.encode(record)));
    Recording recording = Recording.start(setup, blocks.get(0), sink);
    for (Block block : blocks.subList(1, blocks.size())) {
      if (restores != null && restores.nextInt(blocks.size()) < 30) {
        recording = Recording.restore(setup, recording.save(), sink);
      }
      recording.add(block);
    }
    return records.stream().sorted().toList();
  }

  @Property(seed = "2", tries = 30)
  void aStateThatIsWrittenOutLaterIsThatOfTheMomentItWasSaved(@ForAll long seed) {
    Random random = new Random(seed);
    Setup setup =
        Configs.lab(Script.EVERYTHING.replace("hop: 700ms", "hop: 700ms, measures: [wpli]"))
            .parse();
    Script script = Script.of(troubled(random), troubled(random), troubled(random));
    List<Block> blocks = new ArrayList<>(script.blocks(0, 1500, 1 + random.nextInt(200)));
    blocks.addAll(script.blocks(1537, LENGTH, 50));
    blocks.add(script.end(LENGTH));
    Recording recording = Recording.start(setup, blocks.remove(0), record -> {});
    List<byte[]> atOnce = new ArrayList<>();
    List<StateWriter> later = new ArrayList<>();
    for (Block block : blocks) {
      if (random.nextInt(3) == 0) {
        atOnce.add(recording.save());
        StateWriter out = new StateWriter();
        recording.save(out);
        later.add(out);
      }
      recording.add(block);
    }
    assertThat(later.stream().map(StateWriter::toBytes))
        .isNotEmpty()
        .containsExactlyElementsOf(atOnce);
  }

  @Property(seed = "1", tries = 40)
  void noBitDependsOnBlockSizesOrRestores(@ForAll long seed) {
    Random random = new Random(seed);
    Setup setup = Configs.lab(VARIANTS.get(random.nextInt(VARIANTS.size()))).parse();
    Script script = Script.of(troubled(random), troubled(random), troubled(random));
    int shortGap = 100 + random.nextInt(1000);
    int longGap = 1200 + random.nextInt(1700);
    List<Block> whole = new ArrayList<>();
    List<Block> cut = new ArrayList<>();
    for (int[] run : new int[][] {{0, shortGap}, {shortGap + 2, longGap}, {longGap + 37, LENGTH}}) {
      whole.add(script.block(run[0], run[1]));
      cut.addAll(script.blocks(run[0], run[1], 1 + random.nextInt(random.nextBoolean() ? 8 : 400)));
    }
    whole.add(script.end(LENGTH));
    cut.add(script.end(LENGTH));
    List<String> expected = play(setup, whole, null);
    assertThat(expected.stream().map(record -> record.substring(0, record.indexOf(' '))))
        .contains("PHASE", "COMB", "ANALYTIC", "PLV", "EVENTS");
    assertThat(play(setup, cut, random).equals(expected)).isTrue();
  }
}
