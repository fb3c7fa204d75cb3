package dev.phaselock.jobs.locking;

import dev.phaselock.jobs.config.Configs;
import dev.phaselock.jobs.intake.Recording;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;
import dev.phaselock.schemas.RecordCodec;
import dev.phaselock.schemas.avro.Event;
import dev.phaselock.testing.Script;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;

/** Plays made recordings through a configuration, for the tests of locking. */
public final class Plays {
  private Plays() {}

  public static List<SpecificRecord> play(String yaml, List<Block> blocks, boolean restoring) {
    Setup setup = Configs.lab(yaml).parse();
    List<SpecificRecord> records = new ArrayList<>();
    Recording recording = Recording.start(setup, blocks.get(0), records::add);
    for (Block block : blocks.subList(1, blocks.size())) {
      recording = restoring ? Recording.restore(setup, recording.save(), records::add) : recording;
      recording.add(block);
    }
    return records;
  }

  public static List<SpecificRecord> play(
      String yaml, Script script, int length, Marker... markers) {
    return play(yaml, List.of(script.block(0, length, markers), script.end(length)), false);
  }

  public static <R> List<R> only(Class<R> kind, List<SpecificRecord> records) {
    return records.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  public static DoubleUnaryOperator noise(long seed, int length) {
    Random random = new Random(seed);
    double[] values = IntStream.range(0, length).mapToDouble(n -> random.nextGaussian()).toArray();
    return n -> values[(int) n];
  }

  /** Each marker travels with the first block that starts at or after its time of sending. */
  public static List<Block> withMarkers(
      Script script, int size, int gap, List<Marker> markers, ToLongFunction<Marker> sentAt) {
    List<Block> blocks = new ArrayList<>();
    List<Marker> left = new ArrayList<>(markers);
    List<Block> plain = new ArrayList<>(script.blocks(0, gap, size));
    plain.addAll(script.blocks(gap + 40, 3000, size));
    for (Block block : plain) {
      List<Marker> due =
          left.stream()
              .filter(
                  marker ->
                      sentAt.applyAsLong(marker) < block.endSample() || block.endSample() == 3000)
              .toList();
      left.removeAll(due);
      blocks.add(script.block(block.firstSample(), block.endSample(), due.toArray(Marker[]::new)));
    }
    blocks.add(script.end(3000));
    return blocks;
  }

  public static List<String> bits(List<SpecificRecord> records) {
    RecordCodec codec = new RecordCodec();
    return records.stream().map(codec::encode).map(HexFormat.of()::formatHex).sorted().toList();
  }

  /** The details of the events of one kind. */
  public static List<String> details(String kind, List<SpecificRecord> records) {
    return only(Event.class, records).stream()
        .filter(event -> event.getKind().equals(kind))
        .map(Event::getDetail)
        .toList();
  }

  /** An epoched file as its reader gives it: epochs of one label, with a gap of 1 s after each. */
  public static List<Block> epoched(
      Script script, int epochs, int length, int zeroOffset, int size, List<Marker> markers) {
    List<Block> blocks = new ArrayList<>();
    for (long first = 0; first < epochs * (length + 100L); first += length + 100) {
      List<Notice> notices =
          List.of(
              new Notice("epoch", first, length, "", "go"),
              new Notice("epoch-zero", first, 0, "", Integer.toString(zeroOffset)));
      for (Block block : script.blocks(first, first + length, size)) {
        long from = block.firstSample();
        blocks.add(
            new Block(
                block.header(),
                from,
                block.timeUs(),
                block.samplesUv(),
                markers.stream()
                    .filter(
                        marker -> marker.sample() >= from && marker.sample() < block.endSample())
                    .toList(),
                from == first ? notices : List.of(),
                false));
      }
    }
    blocks.add(script.end(epochs * (length + 100L) - 100));
    return blocks;
  }
}
