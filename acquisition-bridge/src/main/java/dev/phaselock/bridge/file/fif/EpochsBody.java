package dev.phaselock.bridge.file.fif;

import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.NumberType;
import dev.phaselock.bridge.file.RecordLayout;
import dev.phaselock.bridge.file.StoredSamples;
import dev.phaselock.bridge.file.Timeline;
import dev.phaselock.bridge.file.internal.JoinedSamples;
import java.io.IOException;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Epochs, as one matrix of epoch by channel by sample in each part, and an event for each. */
final class EpochsBody implements Body {
  private static final int EPOCHS_BLOCK = 373;
  private static final int EVENTS_BLOCK = 361;

  private static final int EVENT_NAMES = 206;
  private static final int FIRST_SAMPLE = 208;
  private static final int LAST_SAMPLE = 209;
  private static final int MATRIX = 302;
  private static final int EVENTS = 3561;
  private static final int RAW_RATE = 3803;

  /** An event is its sample, the code before it, and its code. */
  private static final int EVENT_FIELDS = 3;

  /** Three sizes and their count follow the values. */
  private static final int SHAPE_BYTES = 16;

  private record Part(Node block, Node events, long first, RecordLayout layout) {}

  private final Input input;
  private final MeasurementInfo measurement;
  private final List<Part> parts = new ArrayList<>();

  EpochsBody(Input input, MeasurementInfo measurement, List<Node> roots) throws IOException {
    this.input = input;
    this.measurement = measurement;
    for (Node root : roots) {
      parts.add(
          part(block(root).orElseThrow(() -> input.damaged("one of its parts has no epochs"))));
    }
  }

  static Optional<Node> block(Node root) {
    return root.block(EPOCHS_BLOCK);
  }

  private Part part(Node block) throws IOException {
    Node events = block.block(EVENTS_BLOCK).orElseThrow(() -> input.damaged("it has no events"));
    Tag matrix = block.tag(MATRIX).orElseThrow(() -> input.damaged("its epochs have no samples"));
    NumberType type = MeasurementInfo.sampleType(input, matrix);
    double first = block.number(FIRST_SAMPLE, Double.NaN);
    double length = block.number(LAST_SAMPLE, Double.NaN) - first + 1;
    long epochs = events.tag(EVENTS).map(Tag::size).orElse(0) / Integer.BYTES / EVENT_FIELDS;
    double[] gains = measurement.channels().stream().mapToDouble(this::gain).toArray();
    if (!(length >= 1 && length == Math.rint(length))
        || epochs * length * gains.length * type.bytes() != matrix.size() - SHAPE_BYTES) {
      throw input.damaged("the size of its epochs does not fit its events and channels");
    }
    RecordLayout layout =
        RecordLayout.ofOneType(
            matrix.file(),
            matrix.position(),
            epochs,
            (long) length,
            type,
            ByteOrder.BIG_ENDIAN,
            gains);
    return new Part(block, events, (long) first, layout);
  }

  @Override
  public double gain(MeasurementInfo.Channel channel) {
    return channel.cal();
  }

  @Override
  public StoredSamples samples() {
    long count = parts.stream().mapToLong(part -> part.layout.count()).sum();
    return new JoinedSamples(count, i -> parts.get(i).layout);
  }

  /** An event counts the samples of the recording, at its rate before any decimation. */
  @Override
  public Timeline timeline() throws IOException {
    double rateHz = measurement.rateHz();
    Timeline timeline = new Timeline(input, rateHz);
    timeline.expectMarkers(parts.stream().mapToLong(part -> part.layout.records()).sum());
    Instant date = measurement.date();
    if (date != null) {
      timeline.startAt(date);
    }
    for (Part part : parts) {
      double rawRateHz = part.block.number(RAW_RATE, rateHz);
      Map<String, String> names = names(part.events);
      double[] events = part.events.numbers(EVENTS);
      if (events.length != part.layout.records() * EVENT_FIELDS) {
        throw input.damaged("its events are not whole numbers");
      }
      for (int at = 0; at < events.length; at += EVENT_FIELDS) {
        String code = Long.toString((long) events[at + 2]);
        timeline.addEpoch(
            part.layout.fields().get(0).count(),
            events[at] / rawRateHz + part.first / rateHz,
            -part.first,
            names.getOrDefault(code, code));
      }
    }
    return timeline;
  }

  /** MNE's event_id, which it writes as {@code left:1;right:2}. */
  private static Map<String, String> names(Node events) throws IOException {
    Map<String, String> names = new HashMap<>();
    for (String entry : events.text(EVENT_NAMES).split(";", Timeline.MAX_MARKERS)) {
      int colon = entry.lastIndexOf(':');
      if (colon > 0) {
        names.putIfAbsent(entry.substring(colon + 1), entry.substring(0, colon));
      }
    }
    return names;
  }
}
