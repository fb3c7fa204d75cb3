package dev.phaselock.bridge.live.biosemi;

import dev.phaselock.bridge.file.StatusWord;
import dev.phaselock.bridge.live.device.Chunk;
import dev.phaselock.bridge.live.device.Decoder;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Decodes frames of 24-bit little-endian values. Nothing marks a frame's start, so stray or missing
 * bytes show only in the values: they break off, and go on at another alignment. A break that
 * returns at the same alignment, or not at all, is the signal's own and is kept.
 */
final class BioSemiDecoder implements Decoder {
  private static final float UV_PER_COUNT = 1f / 32;
  private static final int STATUS_BITS = 0xFFFFFF;

  /** 4 mV: far beyond a step of EEG, and a 64th of the range of a misread value. */
  private static final int NEAR_COUNTS = 1 << 17;

  private static final int SEARCH_BYTES = 1024;

  private final int width;
  private final int voltages;
  private final int frameBytes;
  private final int[] last;
  private boolean calm;
  private long position;
  private long noiseBytes;

  BioSemiDecoder(int width, boolean hasStatus) {
    this.width = width;
    voltages = hasStatus ? width - 1 : width;
    frameBytes = 3 * width;
    last = new int[width];
  }

  @Override
  public List<Chunk> decode(ByteBuffer bytes, long arrivalUs, boolean idle) {
    List<Chunk> chunks = new ArrayList<>();
    float[] values = new float[bytes.remaining() / 3];
    int count = 0;
    while (bytes.remaining() >= frameBytes) {
      int at = bytes.position();
      int stray = calm && far(bytes, at) > 0 ? strayBytes(bytes, at) : 0;
      if (stray < 0) {
        break;
      }
      if (stray == 0) {
        take(bytes, values, count++ * width);
      } else {
        emit(values, count, arrivalUs, chunks);
        count = 0;
        // If the first channel still fits, a frame had begun, and it is lost.
        position += isNear(bytes, at, 0) ? 1 : 0;
        noiseBytes += stray;
        bytes.position(at + stray);
        take(bytes, values, count++ * width);
      }
    }
    emit(values, count, arrivalUs, chunks);
    return chunks;
  }

  /** The bytes before the frames go on, 0 if they are in step, or -1 if that cannot be said yet. */
  private int strayBytes(ByteBuffer bytes, int at) {
    for (int offset = 0; offset <= SEARCH_BYTES + frameBytes; offset++) {
      if (at + offset + 4 * frameBytes > bytes.limit()) {
        return -1;
      }
      if (resembles(bytes, at + offset) && resembles(bytes, at + offset + frameBytes)) {
        return bestAlignment(bytes, at, offset);
      }
    }
    return 0;
  }

  /** Channels with like offsets resemble each other, so the closest fit within a frame decides. */
  private int bestAlignment(ByteBuffer bytes, int at, int from) {
    int best = 0;
    long least = Long.MAX_VALUE;
    for (int offset = from; offset < from + frameBytes; offset++) {
      boolean inStep = offset % frameBytes == 0;
      // The frame after, since the first to resemble may still hold some noise.
      int next = at + offset + frameBytes;
      long cost =
          resembles(bytes, next) ? distance(bytes, next) * (inStep ? 1 : 2) : Long.MAX_VALUE;
      if (cost < least || (cost == least && inStep)) {
        least = cost;
        best = offset;
      }
    }
    if (best % frameBytes == 0) {
      return 0;
    }
    return far(bytes, at + best) > far(bytes, at + best + frameBytes) ? best + frameBytes : best;
  }

  private boolean resembles(ByteBuffer bytes, int at) {
    return far(bytes, at) <= voltages / 4;
  }

  /** The channels that have jumped, or all if the status is wrong. */
  private int far(ByteBuffer bytes, int at) {
    if (voltages < width
        && ((value(bytes, at, voltages) ^ last[voltages]) & StatusWord.FIXED_BITS) != 0) {
      return width;
    }
    int far = 0;
    for (int c = 0; c < voltages; c++) {
      far += isNear(bytes, at, c) ? 0 : 1;
    }
    return far;
  }

  private boolean isNear(ByteBuffer bytes, int at, int channel) {
    return Math.abs(value(bytes, at, channel) - last[channel]) < NEAR_COUNTS;
  }

  private long distance(ByteBuffer bytes, int at) {
    long sum = 0;
    for (int c = 0; c < voltages; c++) {
      sum += Math.abs(value(bytes, at, c) - last[c]);
    }
    return sum;
  }

  private void take(ByteBuffer bytes, float[] values, int to) {
    int at = bytes.position();
    calm = resembles(bytes, at);
    for (int c = 0; c < width; c++) {
      last[c] = value(bytes, at, c);
      values[to + c] = c < voltages ? last[c] * UV_PER_COUNT : (float) (last[c] & STATUS_BITS);
    }
    bytes.position(at + frameBytes);
  }

  private void emit(float[] values, int count, long arrivalUs, List<Chunk> chunks) {
    if (count > 0) {
      float[] own = Arrays.copyOf(values, count * width);
      chunks.add(
          new Chunk(
              position, position > 0, count, own, arrivalUs, arrivalUs, List.of(), noiseBytes));
      position += count;
      noiseBytes = 0;
    }
  }

  private static int value(ByteBuffer bytes, int at, int channel) {
    int from = at + 3 * channel;
    return bytes.get(from + 2) << 16 | (bytes.get(from + 1) & 0xFF) << 8 | (bytes.get(from) & 0xFF);
  }
}
