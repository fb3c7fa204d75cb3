package dev.phaselock.bridge.live.rda;

import dev.phaselock.bridge.live.device.Chunk;
import dev.phaselock.bridge.live.device.Cue;
import dev.phaselock.bridge.live.device.Decoder;
import dev.phaselock.bridge.live.device.Description;
import dev.phaselock.schemas.Marker;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decodes messages, each of which starts with a fixed GUID, its size and its type. */
final class RdaDecoder implements Decoder {
  private static final byte[] GUID = HexFormat.of().parseHex("8e45584396c9864caf4a98bbf6c91450");
  private static final int HEADER_BYTES = 24;
  private static final int MAX_MESSAGE_BYTES = 16 << 20;
  private static final int MARKER_BYTES = 16;
  private static final int MAX_MARKERS = 1000;
  private static final int START = 1;
  private static final int INT16_DATA = 2;
  private static final int STOP = 3;
  private static final int FLOAT_DATA = 4;

  /** A kilovolt: floats that are read out of step soon exceed it. */
  private static final float WILD_UV = 1e9f;

  private final BlockNumbers numbers;
  private final List<Marker> markers = new ArrayList<>();
  private @Nullable RdaStart start;
  private long noiseBytes;
  private int searched = 1;

  RdaDecoder(BlockNumbers numbers) {
    this.numbers = numbers;
  }

  @Nullable Description description() {
    return start == null ? null : start.description();
  }

  /** It returns right after the first start message, and throws at a later one that differs. */
  @Override
  public List<Chunk> decode(ByteBuffer bytes, long arrivalUs, boolean idle) throws IOException {
    List<Chunk> chunks = new ArrayList<>();
    while (bytes.remaining() >= HEADER_BYTES) {
      int at = bytes.position();
      int size = bytes.getInt(at + GUID.length);
      if (!hasGuid(bytes, at)
          || size < HEADER_BYTES
          || size > MAX_MESSAGE_BYTES
          || isCut(bytes, at, size)) {
        noiseBytes++;
        searched = 1;
        bytes.position(at + 1);
        continue;
      }
      int type = bytes.getInt(at + GUID.length + Integer.BYTES);
      if (bytes.remaining() < size
          || (!idle && mayBeCut(bytes, at + size))
          || (type == START && !chunks.isEmpty())) {
        break;
      }
      searched = 1;
      ByteBuffer body =
          bytes.slice(at + HEADER_BYTES, size - HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
      bytes.position(at + size);
      if (type == START) {
        begin(RdaStart.read(body));
        break;
      } else if (type == STOP) {
        numbers.restart();
      } else if ((type == FLOAT_DATA || type == INT16_DATA) && start != null) {
        boolean suspect = bytes.hasRemaining() && bytes.get(at + size) != GUID[0];
        if (!readData(
            body, start.microvoltsPerUnit(), type == FLOAT_DATA, suspect, arrivalUs, chunks)) {
          noiseBytes += size;
        }
      }
    }
    return chunks;
  }

  private void begin(RdaStart next) throws IOException {
    if (start != null) {
      numbers.restart();
      if (!next.description().equals(start.description())) {
        throw new IOException("the server has changed its channels or its rate");
      }
    }
    start = next;
  }

  /** Whether another message starts inside this one. Each byte is looked at once. */
  private boolean isCut(ByteBuffer bytes, int at, int size) {
    for (; searched < size && at + searched + GUID.length <= bytes.limit(); searched++) {
      if (hasGuid(bytes, at + searched)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a message's last bytes begin a GUID whose rest has yet to come. */
  private static boolean mayBeCut(ByteBuffer bytes, int end) {
    return IntStream.range(bytes.limit() - GUID.length + 1, end).anyMatch(at -> hasGuid(bytes, at));
  }

  /** As far as the bytes go. */
  private static boolean hasGuid(ByteBuffer bytes, int at) {
    for (int i = 0; i < GUID.length && at + i < bytes.limit(); i++) {
      if (bytes.get(at + i) != GUID[i]) {
        return false;
      }
    }
    return true;
  }

  /** Returns false if the message does not hold together. */
  private boolean readData(
      ByteBuffer body,
      double[] scale,
      boolean floats,
      boolean suspect,
      long arrivalUs,
      List<Chunk> chunks) {
    if (body.remaining() < 3 * Integer.BYTES) {
      return false;
    }
    int number = body.getInt();
    int points = body.getInt();
    int markerCount = body.getInt();
    if (points < 0 || (long) points * scale.length * (floats ? 4 : 2) > body.remaining()) {
      return false;
    }
    float[] values = new float[points * scale.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) ((floats ? body.getFloat() : body.getShort()) * scale[i % scale.length]);
      if (suspect && Math.abs(values[i]) > WILD_UV) {
        return false;
      }
    }
    List<Marker> found = readMarkers(body, markerCount);
    if (found == null) {
      return false;
    }
    if (!numbers.isRepeat(number)) {
      BlockNumbers.Place place = numbers.place(number, points);
      found.stream().limit(MAX_MARKERS - markers.size()).forEach(markers::add);
      if (points > 0) {
        chunks.add(
            new Chunk(
                place.position(),
                place.counted(),
                points,
                values,
                arrivalUs,
                arrivalUs,
                List.copyOf(markers),
                noiseBytes));
        markers.clear();
        noiseBytes = 0;
      }
    }
    return true;
  }

  /** Each is its size, position, length and channel, then its type and its description. */
  private static @Nullable List<Marker> readMarkers(ByteBuffer body, int count) {
    List<Marker> found = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int at = body.position();
      int size = body.remaining() < MARKER_BYTES ? 0 : body.getInt(at);
      if (size < MARKER_BYTES || size > body.remaining()) {
        return null;
      }
      ByteBuffer texts =
          body.slice(at + MARKER_BYTES, Math.min(size - MARKER_BYTES, Cue.MAX_CHARS));
      String type = RdaStart.text(texts);
      String description = RdaStart.text(texts);
      found.add(
          new Marker(
              body.getInt(at + 4),
              Math.max(0, body.getInt(at + 8)),
              type.isEmpty() ? description : type + "/" + description));
      body.position(at + size);
    }
    return found;
  }
}
