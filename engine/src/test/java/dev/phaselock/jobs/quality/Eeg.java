package dev.phaselock.jobs.quality;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.file.RecordingFiles;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.bridge.simulator.Timebase;
import dev.phaselock.jobs.config.Configs;
import dev.phaselock.jobs.intake.Recording;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.ChannelNames;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;
import dev.phaselock.testing.Checkout;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.apache.avro.specific.SpecificRecord;

/** A whole recording in memory, to which faults can be added. Each change makes a copy. */
final class Eeg {
  final Block.Header header;
  private final float[] values;

  private Eeg(Block.Header header, float[] values) {
    this.header = header;
    this.values = values;
  }

  /** Simulated rest: 1/f noise, alpha, 5 µV of mains at 50 Hz and offsets of up to 20 mV. */
  static Eeg resting(int channels, double rateHz, int seconds) {
    int samples = (int) (rateHz * seconds);
    Block block =
        new Simulation(
                "s",
                "r",
                Simulation.montage(channels),
                new Timebase(rateHz, 0, 0),
                samples,
                Simulation.resting(7, channels))
            .block(0, samples);
    return new Eeg(block.header(), block.samplesUv());
  }

  /** The first minute of a public recording, which skips the test where that is absent. */
  static Eeg read(String name) {
    try (BlockSource source =
        RecordingFiles.one(Checkout.shared("data/" + name), ReadOptions.NONE).open(1000)) {
      Block block = source.next();
      double rateHz = block.header().rateHz();
      List<String> names = block.header().channels().stream().map(ChannelNames::unpadded).toList();
      FloatBuffer minute = FloatBuffer.allocate(((int) (60 * rateHz)) * names.size());
      for (; block != null && minute.hasRemaining(); block = source.next()) {
        minute.put(block.samplesUv(), 0, Math.min(minute.remaining(), block.samplesUv().length));
      }
      return new Eeg(
          new Block.Header("s", "r", "file", rateHz, names),
          Arrays.copyOf(minute.array(), minute.position()));
    }
  }

  List<String> channels() {
    return header.channels();
  }

  int samples() {
    return values.length / channels().size();
  }

  float value(int sample, String channel) {
    return values[sample * channels().size() + channels().indexOf(channel)];
  }

  Eeg of(String subject) {
    return new Eeg(new Block.Header(subject, "r", "amp", header.rateHz(), channels()), values);
  }

  Eeg only(List<String> names) {
    int[] columns = names.stream().mapToInt(channels()::indexOf).toArray();
    float[] picked = new float[samples() * columns.length];
    for (int i = 0; i < picked.length; i++) {
      picked[i] = values[i / columns.length * channels().size() + columns[i % columns.length]];
    }
    return new Eeg(new Block.Header(header.subject(), "r", "amp", header.rateHz(), names), picked);
  }

  /** Replaces a channel by a function of the time in seconds and of its value, in time order. */
  Eeg with(String channel, DoubleBinaryOperator change) {
    float[] changed = values.clone();
    for (int n = 0, at = channels().indexOf(channel); n < samples(); n++, at += channels().size()) {
      changed[at] = (float) change.applyAsDouble(n / header.rateHz(), values[at]);
    }
    return new Eeg(header, changed);
  }

  Eeg plus(String channel, DoubleUnaryOperator fault) {
    return with(channel, (timeS, value) -> value + fault.applyAsDouble(timeS));
  }

  /** Adds the very same fault to every channel. */
  Eeg plusEverywhere(DoubleUnaryOperator fault) {
    float[] changed = values.clone();
    int width = channels().size();
    for (int n = 0; n < samples(); n++) {
      float added = (float) fault.applyAsDouble(n / header.rateHz());
      for (int c = 0; c < width; c++) {
        changed[n * width + c] += added;
      }
    }
    return new Eeg(header, changed);
  }

  Block block(int from, int to, List<Marker> markers, List<Notice> notices) {
    return new Block(
        header,
        from,
        Math.round(from * 1e6 / header.rateHz()),
        Arrays.copyOfRange(values, from * channels().size(), to * channels().size()),
        markers,
        notices,
        to == samples());
  }

  Block block(int from, int to) {
    return block(from, to, List.of(), List.of());
  }

  Findings run(String yaml, Notice... notices) {
    return run(Configs.lab(yaml).parse(), List.of(), List.of(notices));
  }

  Findings run(Setup setup, List<Marker> markers, List<Notice> notices) {
    List<SpecificRecord> records = new ArrayList<>();
    Recording.start(setup, block(0, samples(), markers, notices), records::add);
    return new Findings(header.rateHz(), records);
  }
}
