package dev.phaselock.bridge.file;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** How a binary file stores one value. */
public enum NumberType {
  INT8(1),
  UINT8(1),
  INT16(2),
  UINT16(2),
  INT24(3),
  UINT24(3),
  /** The trigger lines of a BioSemi status word. The third byte is the amplifier's own state. */
  LOW16_OF_24(3),
  INT32(4),
  UINT32(4),
  INT64(8),
  FLOAT32(4),
  FLOAT64(8);

  private final int bytes;

  NumberType(int bytes) {
    this.bytes = bytes;
  }

  /** The integer of 1, 2, 4 or 8 bytes, else null. No sample needs the top bit of eight. */
  public static @Nullable NumberType ofInteger(int bytes, boolean signed) {
    return switch (bytes) {
      case 1 -> signed ? INT8 : UINT8;
      case 2 -> signed ? INT16 : UINT16;
      case 4 -> signed ? INT32 : UINT32;
      case 8 -> INT64;
      default -> null;
    };
  }

  /** The float of 4 or 8 bytes, else null. */
  public static @Nullable NumberType ofFloat(int bytes) {
    return bytes == FLOAT32.bytes ? FLOAT32 : bytes == FLOAT64.bytes ? FLOAT64 : null;
  }

  public int bytes() {
    return bytes;
  }

  /** The value at this position, in the buffer's byte order. 24-bit values are little-endian. */
  public double get(ByteBuffer buffer, int at) {
    return switch (this) {
      case INT8 -> buffer.get(at);
      case UINT8 -> buffer.get(at) & 0xff;
      case INT16 -> buffer.getShort(at);
      case UINT16, LOW16_OF_24 -> buffer.getChar(at);
      case INT24 -> buffer.getChar(at) | buffer.get(at + 2) << 16;
      case UINT24 -> buffer.getChar(at) | (buffer.get(at + 2) & 0xff) << 16;
      case INT32 -> buffer.getInt(at);
      case UINT32 -> (double) Integer.toUnsignedLong(buffer.getInt(at));
      case INT64 -> (double) buffer.getLong(at);
      case FLOAT32 -> buffer.getFloat(at);
      case FLOAT64 -> buffer.getDouble(at);
    };
  }
}
