package dev.phaselock.jobs.quality;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.jobs.config.Configs;
import dev.phaselock.jobs.intake.Recording;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.RecordCodec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

class QualityRepeatabilityTest {
  private static final int SECONDS = 24;
  private static final double[] RATES_HZ = {20, 128, 173.61, 256, 600};
  private static final List<String> VARIANTS =
      List.of(
          "reference: average",
          "reference: average\nquality: reject",
          "reference: [C3, Cz]\nbad: [Fz]\nleads: {m: [C3, C4]}",
          "channels: [C4]\nquality: reject");

  private static Eeg troubled(Random random, double rateHz) {
    Eeg eeg = Eeg.resting(5, rateHz, SECONDS).plusEverywhere(Faults.tone(60, 100));
    List<Faults.Loose> kinds = List.of(Faults.Loose.values());
    for (String channel : eeg.channels().subList(0, 3)) {
      Faults.Loose kind = kinds.get(random.nextInt(kinds.size()));
      double fromS = 12 * random.nextDouble();
      double missingS = SECONDS * random.nextDouble();
      double missingForS = random.nextBoolean() ? 0.01 : random.nextDouble();
      eeg =
          eeg.plus(
                  channel,
                  Faults.during(
                      0,
                      fromS + 6 * random.nextDouble(),
                      Faults.loose(kind, 500, fromS, rateHz, random)))
              .plusEverywhere(Faults.pop(SECONDS * random.nextDouble(), 400, 0.1))
              .with(
                  channel,
                  (t, value) -> t >= missingS && t < missingS + missingForS ? Double.NaN : value);
    }
    return eeg;
  }

  /** The records, and all that a prompt stage and one that looks ahead were given. */
  private static List<Object> play(String yaml, List<Block> blocks, Random restores) {
    List<Probe> probes = List.of(new Probe(false), new Probe(true));
    Setup setup = Configs.lab(yaml).parse().with(List.copyOf(probes));
    List<String> records = new ArrayList<>();
    RecordCodec codec = new RecordCodec();
    Consumer<SpecificRecord> sink =
        record -> records.add(HexFormat.of().formatHex(codec.encode(record)));
    Recording recording = Recording.start(setup, blocks.get(0), sink);
    for (Block block : blocks.subList(1, blocks.size())) {
      if (restores != null && restores.nextInt(blocks.size()) < 40) {
        recording = Recording.restore(setup, recording.save(), sink);
      }
      recording.add(block);
    }
    List<Object> seen = new ArrayList<>(List.of(records.stream().sorted().toList()));
    for (Probe probe : probes) {
      assertThat(probe.rows).hasSize(blocks.stream().mapToInt(Block::count).sum());
      seen.add(probe.heard);
      seen.add(Arrays.deepHashCode(probe.rows.toArray()));
    }
    return seen;
  }

  @Property(seed = "1", tries = 40)
  void noBitDependsOnBlockSizesOrRestores(@ForAll long seed) {
    Random random = new Random(seed);
    Eeg eeg = troubled(random, RATES_HZ[random.nextInt(RATES_HZ.length)]);
    String yaml = VARIANTS.get(random.nextInt(VARIANTS.size()));
    int gap = 200 + random.nextInt(eeg.samples() - 400);
    int brief = gap + 31 + random.nextInt(80);
    List<Block> whole = new ArrayList<>();
    List<Block> cut = new ArrayList<>();
    for (int[] run :
        new int[][] {{random.nextInt(100), gap}, {gap + 30, brief}, {brief + 30, eeg.samples()}}) {
      whole.add(eeg.block(run[0], run[1]));
      int size = 1 + random.nextInt(random.nextBoolean() ? 8 : 400);
      for (int from = run[0]; from < run[1]; from += size) {
        cut.add(eeg.block(from, Math.min(run[1], from + size)));
      }
    }
    assertThat(play(yaml, cut, random)).isEqualTo(play(yaml, whole, null));
  }

  @Test
  void aStageThatLooksAheadMayJoinAtARestoreWithTheSameReference() {
    // The channel that is missing at first leaves a level in the reference.
    Eeg eeg = Eeg.resting(4, 100, 10).with("Cz", (t, value) -> t < 1 ? Double.NaN : value);
    Probe prompt = new Probe(false);
    Probe later = new Probe(true);
    Setup setup = Configs.lab("reference: average").parse();
    byte[] state =
        Recording.start(setup.with(List.of(prompt)), eeg.block(0, 433), record -> {}).save();
    Recording.restore(setup.with(List.of(prompt, later)), state, record -> {})
        .add(eeg.block(433, 1000));
    assertThat(later.lead(0)).isEqualTo(prompt.lead(0).subList(433, 1000));
  }

  @Test
  void stateStaysBoundedWhileAChannelIsAlwaysInDoubt() {
    // Marked just often enough that it is neither cleared nor called noisy for a long time.
    Eeg eeg =
        Eeg.resting(4, 100, 300).plus("Cz", t -> t % 0.6 < 0.005 || t % 0.6 > 0.595 ? 100 : 0);
    Setup setup = Configs.lab("reference: average").parse().with(List.of(new Probe(true)));
    Recording recording = Recording.start(setup, eeg.block(0, 100), record -> {});
    int first = recording.save().length;
    for (int from = 100; from < eeg.samples() - 100; from += 100) {
      recording.add(eeg.block(from, from + 100));
      assertThat(recording.save().length).isLessThan(first + 7 * 100 * 4 * Float.BYTES);
    }
  }
}
