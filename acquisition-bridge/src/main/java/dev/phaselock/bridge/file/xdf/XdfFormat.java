package dev.phaselock.bridge.file.xdf;

import dev.phaselock.bridge.file.Contents;
import dev.phaselock.bridge.file.Format;
import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.xdf.Chunks.Chunk;
import java.io.IOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Reads one stream of signals from an XDF file, with the markers of all marker streams. */
public final class XdfFormat implements Format {
  private static final int MAX_STREAMS = 1000;

  @Override
  public List<String> extensions() {
    return List.of("xdf", "xdfz");
  }

  @Override
  public boolean hasMagic(String start) {
    return start.startsWith("XDF:");
  }

  @Override
  public Contents read(Input input) throws IOException {
    Map<Integer, XdfStream> streams = new LinkedHashMap<>();
    String created = "";
    Chunks chunks = new Chunks(input);
    IntPredicate unseen = id -> streams.get(id) != null && !streams.get(id).hasSamples();
    for (Chunk chunk = chunks.next(unseen); chunk != null; chunk = chunks.next(unseen)) {
      XdfStream stream = streams.get(chunk.stream());
      if (chunk.tag() == Chunks.FILE_HEADER) {
        created = XmlHeader.parse(input, chunk).get("datetime");
      } else if (stream != null) {
        survey(input, stream, chunk);
      } else if (chunk.tag() == Chunks.STREAM_HEADER) {
        if (streams.size() == MAX_STREAMS) {
          throw input.error("it has more than " + MAX_STREAMS + " streams; record fewer");
        }
        streams.put(
            chunk.stream(), new XdfStream(input, chunk.stream(), XmlHeader.parse(input, chunk)));
      }
    }
    XdfStream chosen = choose(input, streams.values());
    for (XdfStream stream : streams.values()) {
      if (!stream.equals(chosen) && !stream.isMarkers()) {
        input.skip(stream.toString(), whyLeftOut(stream));
      }
    }
    return new XdfContents(input, chosen, List.copyOf(streams.values()), created);
  }

  private static String whyLeftOut(XdfStream stream) {
    if (!stream.hasSamples()) {
      return "an empty stream";
    }
    return stream.isSignals()
        ? "another stream; choose it with --stream"
        : "text at a regular rate";
  }

  private static void survey(Input input, XdfStream stream, Chunk chunk) {
    if (chunk.tag() == Chunks.CLOCK_OFFSET && chunk.content().remaining() >= 2 * Double.BYTES) {
      stream.offsets.add(chunk.content().getDouble(0), chunk.content().getDouble(Double.BYTES));
    } else if (chunk.tag() == Chunks.SAMPLES) {
      SampleCursor cursor = new SampleCursor(input, stream);
      cursor.enter(chunk);
      stream.firstStamp = cursor.advance() ? cursor.stamp() : Double.NaN;
    }
  }

  /** Two streams of EEG may be two people, so neither is picked by chance. */
  private static XdfStream choose(Input input, Collection<XdfStream> all) {
    List<XdfStream> numeric = all.stream().filter(XdfStream::isSignals).toList();
    if (numeric.isEmpty()) {
      throw input.error(
          "it holds no stream of signals, only markers or nothing; open the file with the EEG");
    }
    List<XdfStream> left = numeric;
    String choice = input.options().stream();
    boolean everyStream = input.options().readsAllStreams();
    if (choice != null && !everyStream) {
      left =
          numeric.stream()
              .filter(each -> Integer.toUnsignedString(each.id).equals(choice))
              .toList();
      left =
          left.isEmpty() ? numeric.stream().filter(each -> each.answersTo(choice)).toList() : left;
      if (left.isEmpty()) {
        throw input.error(
            "it has no stream '" + choice + "'; give --stream one of: " + listed(numeric));
      }
    }
    left = likeliest(left);
    if (left.size() > 1 && !everyStream) {
      throw input.error(
          "it has several streams; give --stream all, or the name or number of one of: "
              + listed(left));
    }
    return left.get(0);
  }

  /** Those of these signals that are most likely EEG. */
  static List<XdfStream> likeliest(List<XdfStream> signals) {
    return preferring(
        preferring(preferring(signals, XdfStream::isEeg), XdfStream::hasSamples),
        each -> each.rateHz > 0);
  }

  private static List<XdfStream> preferring(List<XdfStream> streams, Predicate<XdfStream> test) {
    return streams.stream().anyMatch(test) ? streams.stream().filter(test).toList() : streams;
  }

  private static String listed(List<XdfStream> streams) {
    return streams.stream().map(XdfStream::toString).collect(Collectors.joining(", "));
  }
}
