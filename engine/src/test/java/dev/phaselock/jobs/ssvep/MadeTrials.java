package dev.phaselock.jobs.ssvep;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.text.Yaml;
import dev.phaselock.dsp.ssvep.Decoder;
import dev.phaselock.dsp.ssvep.Trial;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.intake.Recording;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.avro.Decision;
import dev.phaselock.schemas.avro.Event;
import dev.phaselock.schemas.avro.QualityWindow;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;

/** A made recording of twelve trials, one every 200 samples, and what the job makes of it. */
final class MadeTrials {
  static final String CONFIG =
      """
      max-marker-delay: 4s
      decode:
        latency: 100ms
        window: 1s
        targets: [{id: a, frequency: 9}, {id: b, frequency: 11}, {id: c, frequency: 13}]
      """;
  static final int LENGTH = 2500;
  static final int TRIAL_SAMPLES = 110;

  Block.Header header = new Block.Header("s1", "r1", "test", 100, List.of("Oz", "O1"));
  final float[] samples = new float[2 * LENGTH];
  final List<Marker> markers =
      new ArrayList<>(
          IntStream.range(0, 12)
              .mapToObj(i -> new Marker(200L * i, 0, "abc".substring(i % 3, i % 3 + 1)))
              .toList());
  int gapFrom = LENGTH;
  int gapTo = LENGTH;

  MadeTrials() {
    Random random = new Random(1);
    for (int i = 0; i < samples.length; i++) {
      int n = i / 2;
      double response = 5 * Math.cos(2 * Math.PI * (9 + 2 * (n / 200 % 3)) * (n % 200) / 100.0);
      samples[i] = (float) (5000 + response / (1 + i % 2) + 2 * random.nextGaussian());
    }
  }

  static Setup setup(String yaml, Map<String, String> models) {
    return new Config(new Yaml("lab.yaml", yaml), models).parse();
  }

  /** The text of a model of this recording. */
  String model() {
    Setup setup = setup(CONFIG, Map.of());
    Paradigm.Trials paradigm =
        (Paradigm.Trials) setup.feature(DecodeFeature.class).orElseThrow().paradigm();
    List<Trial> trials =
        RecordedTrials.read(setup, paradigm, source()).trials().stream()
            .map(RecordedTrials.Labelled::trial)
            .toList();
    Model model =
        new Model(
            header.subject(),
            100,
            header.channels(),
            Model.settings(paradigm, setup.leads()),
            Map.of(),
            Decoder.calibrate(paradigm.method(), paradigm.at(100), trials));
    StringWriter text = new StringWriter();
    try {
      ModelFile.write(model, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  /** Each marker comes with the last block that starts no more than {@code late} after it. */
  List<Block> blocks(int size, int late) {
    List<Block> blocks = new ArrayList<>();
    List<Marker> waiting = new ArrayList<>(markers);
    for (int from = 0; from < LENGTH; ) {
      int to = Math.min(from + size, from < gapFrom ? gapFrom : LENGTH);
      int next = to == gapFrom ? gapTo : to;
      List<Marker> due =
          waiting.stream().filter(m -> m.sample() + late < next || next == LENGTH).toList();
      waiting.removeAll(due);
      blocks.add(
          new Block(
              header,
              from,
              from * 10_000L,
              Arrays.copyOfRange(samples, 2 * from, 2 * to),
              due,
              List.of(),
              to == LENGTH));
      from = next;
    }
    return blocks;
  }

  /** The decisions and the events about trials, with a save and a restore after every block. */
  static List<SpecificRecord> run(Setup setup, List<Block> blocks) {
    List<SpecificRecord> records = new ArrayList<>();
    Recording recording = Recording.start(setup, blocks.get(0), records::add);
    for (Block block : blocks.subList(1, blocks.size())) {
      recording = Recording.restore(setup, recording.save(), records::add);
      recording.add(block);
    }
    records.removeIf(QualityWindow.class::isInstance);
    records.removeIf(
        each ->
            each instanceof Event event
                && !event.getKind().matches("error|no-model|skipped-trial"));
    return records;
  }

  List<SpecificRecord> run(Setup setup) {
    return run(setup, blocks(LENGTH, 0));
  }

  static List<Decision> decisions(List<SpecificRecord> records) {
    return records.stream().filter(Decision.class::isInstance).map(Decision.class::cast).toList();
  }

  static List<Event> events(List<SpecificRecord> records) {
    return records.stream().filter(Event.class::isInstance).map(Event.class::cast).toList();
  }

  private BlockSource source() {
    Iterator<Block> blocks = blocks(LENGTH, 0).iterator();
    return new BlockSource() {
      @Override
      public Block next() {
        return blocks.hasNext() ? blocks.next() : null;
      }

      @Override
      public void close() {}
    };
  }
}
