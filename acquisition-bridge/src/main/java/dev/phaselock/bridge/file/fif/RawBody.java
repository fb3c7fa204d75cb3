package dev.phaselock.bridge.file.fif;

import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.NumberType;
import dev.phaselock.bridge.file.RecordLayout;
import dev.phaselock.bridge.file.Splices;
import dev.phaselock.bridge.file.StoredSamples;
import dev.phaselock.bridge.file.Timeline;
import dev.phaselock.bridge.file.internal.JoinedSamples;
import dev.phaselock.schemas.Limits;
import java.io.IOException;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Continuous samples in multiplexed buffers. A position counts as MNE's rows do: from the first
 * stored sample, and through what the acquisition skipped.
 */
final class RawBody implements Body {
  private static final int FIRST_SAMPLE = 208;
  private static final int BUFFER = 300;
  private static final int SKIPPED_BUFFERS = 301;

  private record Skip(long stored, long length) {}

  private final Input input;
  private final MeasurementInfo measurement;
  private final Node root;
  private final List<Tag> buffers = new ArrayList<>();
  private final List<Skip> skips = new ArrayList<>();

  /** The acquisition's count at position 0. */
  private long firstSample;

  private long stored;
  private long skipped;

  RawBody(Input input, MeasurementInfo measurement, List<Node> parts) throws IOException {
    this.input = input;
    this.measurement = measurement;
    root = parts.get(0);
    for (Node part : parts) {
      add(block(part).orElseThrow(() -> input.damaged("one of its parts holds no samples")));
    }
  }

  /** Raw data, continuous data, or raw data from under Neuromag's active shield. */
  static Optional<Node> block(Node root) {
    return Stream.of(102, 112, 119).flatMap(kind -> root.block(kind).stream()).findFirst();
  }

  private void add(Node block) throws IOException {
    long statedFirst = (long) block.number(FIRST_SAMPLE, 0);
    if (buffers.isEmpty()) {
      firstSample = statedFirst;
    } else if (statedFirst < firstSample + stored + skipped) {
      throw input.error("its parts do not follow on each other; copy them all again");
    } else {
      skip(statedFirst - firstSample - stored - skipped);
    }
    long pending = 0;
    for (Tag tag : block.tags()) {
      if (tag.kind() == SKIPPED_BUFFERS) {
        pending = tag.size() == Integer.BYTES ? Math.max(0, tag.data().getInt()) : 0;
      } else if (tag.kind() == BUFFER) {
        long rows = rows(tag);
        skip(pending * rows);
        pending = 0;
        stored += rows;
        buffers.add(tag);
      }
    }
  }

  private void skip(long length) {
    if (length > Limits.MAX_SAMPLE_INDEX - skipped) {
      throw input.damaged("it skips thousands of years");
    }
    if (stored == 0) {
      firstSample += length;
    } else if (length > 0) {
      skips.add(new Skip(stored, length));
      skipped += length;
    }
  }

  boolean hasSkips() {
    return !skips.isEmpty();
  }

  private long rows(Tag buffer) {
    int rowBytes =
        measurement.channels().size() * MeasurementInfo.sampleType(input, buffer).bytes();
    if (buffer.size() % rowBytes != 0) {
      throw input.damaged("the buffer at byte " + buffer.position() + " ends within a sample");
    }
    return buffer.size() / rowBytes;
  }

  @Override
  public double gain(MeasurementInfo.Channel channel) {
    return channel.range() * channel.cal();
  }

  @Override
  public StoredSamples samples() {
    double[] gains = measurement.channels().stream().mapToDouble(this::gain).toArray();
    return new JoinedSamples(
        stored,
        i -> {
          Tag buffer = buffers.get(i);
          NumberType type = MeasurementInfo.sampleType(input, buffer);
          return RecordLayout.ofOneType(
              buffer.file(), buffer.position(), rows(buffer), 1, type, ByteOrder.BIG_ENDIAN, gains);
        });
  }

  @Override
  public Timeline timeline() throws IOException {
    double rateHz = measurement.rateHz();
    Timeline timeline = new Timeline(input, rateHz);
    Instant date = measurement.date();
    if (date != null) {
      timeline.startAt(date.plus(Math.round(firstSample * 1e6 / rateHz), ChronoUnit.MICROS));
    }
    List<Annotation> annotations =
        Annotation.read(input, root, measurement, firstSample, stored + skipped, timeline);
    Splices splices = new Splices(input, timeline, rateHz, stored);
    // Each joint moves what follows it, so an annotation's index is known once those before it are.
    double[] indices = new double[annotations.size()];
    int passed = 0;
    long skippedSoFar = 0;
    long jointSamples = 0;
    for (int i = 0; i < indices.length; i++) {
      long position = annotations.get(i).position();
      for (;
          passed < skips.size() && skips.get(passed).stored + skippedSoFar <= position;
          passed++) {
        splices.pause(skips.get(passed).stored, (double) skips.get(passed).length);
        skippedSoFar += skips.get(passed).length;
      }
      if (annotations.get(i).isJoint()) {
        long before = timeline.samples();
        splices.unknownPause(position - skippedSoFar);
        jointSamples += timeline.samples() > before ? (long) Math.ceil(rateHz) : 0;
      }
      indices[i] = (double) (position + jointSamples);
    }
    skips
        .subList(passed, skips.size())
        .forEach(skip -> splices.pause(skip.stored, (double) skip.length));
    splices.finish(stored);
    for (int i = 0; i < indices.length; i++) {
      timeline.mark(indices[i], annotations.get(i).length(), annotations.get(i).text());
    }
    return timeline;
  }
}
