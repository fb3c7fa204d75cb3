package dev.phaselock.bridge.file.xdf;

import dev.phaselock.bridge.file.Contents;
import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.Rows;
import dev.phaselock.bridge.file.Signal;
import dev.phaselock.bridge.file.Timeline;
import dev.phaselock.bridge.file.clock.ClockFit;
import dev.phaselock.bridge.file.xdf.Chunks.Chunk;
import java.io.EOFException;
import java.io.IOException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;

/** The chosen stream. Its time and the markers' are on the recorder's clock. */
record XdfContents(Input input, XdfStream chosen, List<XdfStream> streams, String created)
    implements Contents {

  @Override
  public String format() {
    return "XDF, " + chosen;
  }

  @Override
  public List<Signal> signals() {
    Double givenHz = input.options().rateHz();
    if (chosen.rateHz > 0) {
      return chosen.signals(input, chosen.rateHz);
    }
    if (givenHz == null) {
      throw input.error(chosen + " states no rate; give it with --rate");
    }
    return chosen.signals(input, givenHz);
  }

  @Override
  public Timeline timeline(double rateHz) throws IOException {
    // Every stream of a file counts from the same moment, so that they stay aligned.
    double origin =
        streams.stream()
            .filter(each -> each.hasSamples() && each.isSignals())
            .mapToDouble(each -> each.offsets.toRecorderClock().applyAsDouble(each.firstStamp))
            .min()
            .orElse(0);
    Timeline timeline = new Timeline(input, rateHz);
    setStart(timeline);
    ClockFit fit = new ClockFit(input, rateHz, 0);
    if (chosen.isMuseLsl()) {
      fit.expectMuseStamps();
    }
    forEachSample(List.of(chosen), (sample, seconds) -> fit.add(seconds - origin, 0));
    fit.addTo(timeline);
    if (chosen.hasSamples()) {
      forEachSample(
          streams.stream().filter(each -> each.isMarkers() && each.hasSamples()).toList(),
          (sample, seconds) -> {
            String text = sample.text();
            if (!text.isEmpty()) {
              timeline.mark(fit.index(seconds - origin), 0, text);
            }
          });
    }
    return timeline;
  }

  /**
   * Identical headsets share a name. A source id, unlike a stream's number, stays from day to day.
   */
  @Override
  public Map<String, String> eegStreams() {
    List<XdfStream> eeg =
        XdfFormat.likeliest(streams.stream().filter(XdfStream::isSignals).toList());
    Map<String, String> choices = new LinkedHashMap<>();
    for (XdfStream stream : eeg) {
      String number = Integer.toUnsignedString(stream.id);
      String name = stream.name().isEmpty() ? "stream" : stream.name();
      if (!isOwn(stream, eeg, XdfStream::name)) {
        name += "-" + (isOwn(stream, eeg, XdfStream::sourceId) ? stream.sourceId() : number);
      }
      choices.put(choices.containsKey(name) ? name + "-" + number : name, number);
    }
    return choices;
  }

  private static boolean isOwn(
      XdfStream stream, List<XdfStream> all, Function<XdfStream, String> field) {
    String text = field.apply(stream);
    return !text.isEmpty() && all.stream().map(field).filter(text::equals).count() == 1;
  }

  private void setStart(Timeline timeline) {
    try {
      OffsetDateTime time =
          OffsetDateTime.parse(created.replaceFirst("([+-]\\d\\d)(\\d\\d)$", "$1:$2"));
      timeline.startAt(time.toInstant());
    } catch (DateTimeParseException e) {
      if (streams.stream().filter(each -> each.hasSamples() && each.isSignals()).count() > 1) {
        timeline.startAt(Instant.EPOCH);
      }
    }
  }

  private record Reading(SampleCursor cursor, DoubleUnaryOperator toRecorderClock) {}

  private void forEachSample(List<XdfStream> wanted, ObjDoubleConsumer<SampleCursor> action)
      throws IOException {
    Map<Integer, Reading> readings = new HashMap<>();
    for (XdfStream stream : wanted) {
      readings.put(
          stream.id,
          new Reading(new SampleCursor(input, stream), stream.offsets.toRecorderClock()));
    }
    Chunks chunks = new Chunks(input);
    while (!wanted.isEmpty()) {
      Chunk chunk = chunks.next(readings::containsKey);
      if (chunk == null) {
        return;
      }
      Reading reading = readings.get(chunk.stream());
      if (chunk.tag() == Chunks.SAMPLES && reading != null) {
        reading.cursor.enter(chunk);
        while (reading.cursor.advance()) {
          action.accept(
              reading.cursor, reading.toRecorderClock.applyAsDouble(reading.cursor.stamp()));
        }
      }
    }
  }

  @Override
  public Rows rows(int[] signals, double[] factors) throws IOException {
    Chunks chunks = new Chunks(input);
    SampleCursor cursor = new SampleCursor(input, chosen);
    return values -> {
      for (int at = 0; at < values.length; at += signals.length) {
        while (!cursor.advance()) {
          Chunk chunk = chunks.next(id -> id == chosen.id);
          if (chunk == null) {
            throw new EOFException();
          }
          if (chunk.tag() == Chunks.SAMPLES) {
            cursor.enter(chunk);
          }
        }
        for (int c = 0; c < signals.length; c++) {
          values[at + c] = (float) (cursor.value(signals[c]) * factors[c]);
        }
      }
    };
  }
}
