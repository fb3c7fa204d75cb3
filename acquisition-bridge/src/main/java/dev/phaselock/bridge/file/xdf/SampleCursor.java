package dev.phaselock.bridge.file.xdf;

import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.LslMarkerText;
import dev.phaselock.bridge.file.NumberType;
import dev.phaselock.bridge.file.xdf.Chunks.Chunk;
import dev.phaselock.bridge.text.TextFiles;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Steps through one stream's samples, chunk by chunk. */
final class SampleCursor {
  private final Input input;
  private final XdfStream stream;
  private ByteBuffer content = ByteBuffer.allocate(0);
  private long chunkPosition;
  private long left;
  private double stamp;
  private int valuesAt;

  SampleCursor(Input input, XdfStream stream) {
    this.input = input;
    this.stream = stream;
  }

  void enter(Chunk chunk) {
    content = chunk.content();
    chunkPosition = chunk.position();
    left = length();
  }

  /** Moves to the chunk's next sample, if it has one. */
  boolean advance() {
    if (left == 0) {
      return false;
    }
    left--;
    int stampBytes = content.get(take(1));
    if (stampBytes == Double.BYTES) {
      stamp = content.getDouble(take(Double.BYTES));
    } else if (stampBytes == 0) {
      stamp += stream.rateHz > 0 ? 1 / stream.rateHz : 0;
    } else {
      throw malformed();
    }
    valuesAt = content.position();
    NumberType type = stream.numberType;
    if (type != null) {
      take((long) stream.channels * type.bytes());
    } else {
      for (int c = 0; c < stream.channels; c++) {
        take(length());
      }
    }
    return true;
  }

  /** By the sender's clock. A sample without a stamp follows the last by the nominal rate. */
  double stamp() {
    return stamp;
  }

  double value(int channel) {
    NumberType type = stream.numberType;
    return type == null ? Double.NaN : type.get(content, valuesAt + channel * type.bytes());
  }

  String text() {
    List<String> parts = new ArrayList<>();
    int end = content.position();
    content.position(valuesAt);
    for (int c = 0; c < stream.channels; c++) {
      if (stream.numberType != null) {
        parts.add(LslMarkerText.number(value(c)));
      } else {
        long length = length();
        parts.add(TextFiles.field(content.array(), take(length), (int) length));
      }
    }
    content.position(end);
    return LslMarkerText.of(parts);
  }

  private long length() {
    long length =
        switch (content.get(take(1))) {
          case 1 -> content.get(take(1)) & 0xff;
          case 4 -> content.getInt(take(4));
          case 8 -> content.getLong(take(8));
          default -> -1;
        };
    if (length < 0) {
      throw malformed();
    }
    return length;
  }

  /** Passes over bytes, and returns where they start. */
  private int take(long bytes) {
    if (bytes > content.remaining()) {
      throw malformed();
    }
    int at = content.position();
    content.position(at + (int) bytes);
    return at;
  }

  private RuntimeException malformed() {
    return input.damaged(
        "the samples of " + stream + " at byte " + chunkPosition + " are malformed");
  }
}
