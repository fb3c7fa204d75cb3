package dev.phaselock.jobs.groups;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.dsp.groups.Alignment;
import dev.phaselock.jobs.config.Configs;
import dev.phaselock.jobs.intake.Recording;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.RecordCodec;
import dev.phaselock.schemas.avro.Event;
import dev.phaselock.schemas.avro.InterPlvWindow;
import dev.phaselock.schemas.avro.MemberSpan;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.apache.avro.specific.SpecificRecord;

/** Runs a configuration's first group without Flink, with its members' blocks in a chosen order. */
final class Sitting {
  /** A span, with the wall time of the block that brought it. */
  record Sent(long timeUs, MemberSpan span) {}

  final List<SpecificRecord> records = new ArrayList<>();
  private final Setup setup;
  private final GroupRecords listener;
  private final List<Sent> sent = new ArrayList<>();
  Alignment alignment;

  Sitting(String yaml) {
    this(yaml, 0);
  }

  /** The same for the group at this place. */
  Sitting(String yaml, int place) {
    setup = Configs.lab(yaml).parse();
    Group group = setup.feature(GroupsFeature.class).orElseThrow().groups().get(place);
    listener = new GroupRecords(group, records::add);
    alignment = new Alignment(group.design(), listener);
  }

  Sitting with(BlockSource source) {
    List<Block> blocks = new ArrayList<>();
    try (source) {
      for (Block block = source.next(); block != null; block = source.next()) {
        blocks.add(block);
      }
    }
    return with(blocks, false);
  }

  Sitting with(List<Block> blocks, boolean restoring) {
    long[] nowUs = {blocks.get(0).timeUs()};
    Consumer<SpecificRecord> sink =
        record -> {
          if (record instanceof MemberSpan span
              && span.getGroup().equals(listener.group().name())) {
            sent.add(new Sent(nowUs[0], span));
          }
        };
    Recording recording = Recording.start(setup, blocks.get(0), sink);
    for (Block block : blocks.subList(1, blocks.size())) {
      nowUs[0] = block.timeUs();
      recording = restoring ? Recording.restore(setup, recording.save(), sink) : recording;
      recording.add(block);
    }
    return this;
  }

  Sitting inStep() {
    return deliver(Sent::timeUs, Integer.MAX_VALUE).finish();
  }

  /** Delivers everything in the order of these times, with a restore after so many spans each. */
  Sitting deliver(ToLongFunction<Sent> arrival, int restoreEvery) {
    int count = 0;
    for (Sent each : sent.stream().sorted(Comparator.comparingLong(arrival)).toList()) {
      listener.group().deliver(each.span(), alignment, 0);
      if (++count % restoreEvery == 0) {
        alignment = Alignment.restore(listener.group().design(), listener, alignment.save());
      }
    }
    sent.clear();
    return this;
  }

  Sitting finish() {
    alignment.finish();
    return this;
  }

  List<InterPlvWindow> windows() {
    return only(InterPlvWindow.class).stream()
        .sorted(Comparator.comparing(InterPlvWindow::getTimeUs))
        .toList();
  }

  /** Such as {@code absent b 30}, in whole seconds after a time. */
  List<String> events(long startUs) {
    return only(Event.class).stream()
        .map(
            event ->
                "%s %s %d"
                    .formatted(
                        event.getKind(),
                        event.getDetail().split(" ", -1)[0],
                        (event.getTimeUs() - startUs) / 1_000_000))
        .toList();
  }

  List<String> bits() {
    RecordCodec codec = new RecordCodec();
    return records.stream().map(codec::encode).map(HexFormat.of()::formatHex).sorted().toList();
  }

  private <R> List<R> only(Class<R> kind) {
    return records.stream().filter(kind::isInstance).map(kind::cast).toList();
  }
}
