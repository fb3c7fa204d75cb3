package dev.phaselock.jobs.causal;

import dev.phaselock.jobs.config.Configs;
import dev.phaselock.jobs.intake.Recording;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.Block;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;

/** The records that a configuration gives for made channels, which are named A, B and so on. */
record Replayed(List<SpecificRecord> records) {
  static final long START_US = 1_700_000_000_000_000L;

  /** A row that holds this value is lost on the way. */
  static final double LOST = Double.MAX_VALUE;

  static Replayed of(String yaml, double rateHz, double[]... channels) {
    return of(yaml, rateHz, channels, () -> 256, () -> false);
  }

  static Replayed of(
      String yaml,
      double rateHz,
      double[][] channels,
      IntSupplier sizes,
      BooleanSupplier restores) {
    Setup setup = Configs.lab(yaml).parse();
    List<String> names =
        IntStream.range(0, channels.length).mapToObj(c -> Character.toString('A' + c)).toList();
    Block.Header header = new Block.Header("s", "r", "amp", rateHz, names);
    List<SpecificRecord> records = new ArrayList<>();
    Recording recording = null;
    int length = channels[0].length;
    for (int from = 0, to; from < length; from = Math.max(to, from + 1)) {
      int limit = Math.min(length, from + sizes.getAsInt());
      to = IntStream.range(from, limit).filter(n -> channels[0][n] == LOST).min().orElse(limit);
      float[] values = new float[(to - from) * channels.length];
      for (int i = 0; i < values.length; i++) {
        values[i] = (float) channels[i % channels.length][from + i / channels.length];
      }
      long timeUs = START_US + Math.round(from * 1e6 / rateHz);
      Block block = new Block(header, from, timeUs, values, List.of(), List.of(), to == length);
      if (recording == null) {
        recording = Recording.start(setup, block, records::add);
      } else if (to > from) {
        if (restores.getAsBoolean()) {
          recording = Recording.restore(setup, recording.save(), records::add);
        }
        recording.add(block);
      }
    }
    return new Replayed(records);
  }

  <R> List<R> all(Class<R> type) {
    return records.stream().filter(type::isInstance).map(type::cast).toList();
  }

  /**
   * Noise of about 10 µV whose power falls as 1/f from 0.5 Hz on, as a sum of low-passed noises.
   */
  static double[] pink(Random random, double rateHz, double seconds) {
    double[] values = new double[(int) (rateHz * seconds)];
    for (double cornerHz = 0.5; cornerHz < rateHz; cornerHz *= 4) {
      double kept = Math.exp(-2 * Math.PI * cornerHz / rateHz);
      double value = 0;
      for (int n = 0; n < values.length; n++) {
        value = kept * value + 4 * Math.sqrt(1 - kept * kept) * random.nextGaussian();
        values[n] += value;
      }
    }
    return values;
  }

  /** Such noise with a tone of 30 µV, which has its peak at sample 0, on an offset of 30 mV. */
  static double[] tone(Random random, double rateHz, double seconds, double toneHz) {
    double[] values = pink(random, rateHz, seconds);
    for (int n = 0; n < values.length; n++) {
      values[n] += 30_000 + 30 * Math.cos(2 * Math.PI * toneHz * n / rateHz);
    }
    return values;
  }
}
