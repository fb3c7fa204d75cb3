package dev.phaselock.bridge.live.cyton;

import dev.phaselock.bridge.file.CytonPins;
import dev.phaselock.bridge.file.TriggerLine;
import dev.phaselock.bridge.live.device.Chunk;
import dev.phaselock.bridge.live.device.Decoder;
import dev.phaselock.schemas.Marker;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decodes 33-byte packets: 0xA0, a counter, eight 24-bit big-endian values, six auxiliary bytes and
 * 0xCn. They carry no checksum, so a packet counts only if what follows it fits too.
 */
final class CytonDecoder implements Decoder {
  static final int CHANNELS = 8;
  static final int LAP_PACKETS = 256;
  static final double PACKET_RATE_HZ = 250;

  private static final int PACKET_BYTES = 33;
  private static final byte HEADER = (byte) 0xA0;

  /** 4.5 V at the gain of 24 that a reset selects. */
  private static final double UV_PER_COUNT = 4.5e6 / 24 / ((1 << 23) - 1);

  /** After noise, the next packet confirms this one if its counter is at most this far on. */
  private static final int CONFIRMING_STEP = 4;

  /** A board's average is centered 1.5 packets before the Daisy packet that completes it. */
  private static final long PAIR_AGE_US = 6000;

  private static final long HALF_LAP_US = 512_000;

  private final boolean daisy;
  private final CytonPins pins = new CytonPins();
  private final List<Marker> markers = new ArrayList<>();
  private final TriggerLine triggers;
  private double[] lastAux = new double[CytonPins.AUX_BYTES];
  private int code;
  private long packet = -1;
  private boolean counted;
  private long noiseBytes;
  private boolean inStep;
  private float[] last = {};
  private long lastArrivalUs;

  CytonDecoder(boolean daisy) {
    this(daisy, null);
  }

  CytonDecoder(boolean daisy, @Nullable Long triggerMask) {
    this.daisy = daisy;
    triggers = new TriggerLine(PACKET_RATE_HZ / (daisy ? 2 : 1), triggerMask, markers::add);
  }

  boolean hasDaisy() {
    return daisy;
  }

  @Override
  public List<Chunk> decode(ByteBuffer bytes, long arrivalUs, boolean idle) {
    List<Chunk> chunks = new ArrayList<>();
    while (bytes.remaining() >= PACKET_BYTES) {
      int at = bytes.position();
      boolean expected = inStep && counter(bytes, at) == ((packet + 1) & 0xFF);
      int lookahead = !isFramed(bytes, at) ? 0 : expected ? (idle ? 0 : 1) : PACKET_BYTES;
      if (bytes.remaining() < PACKET_BYTES + lookahead) {
        break;
      }
      inStep = isFramed(bytes, at) && (expected ? isFollowed(bytes, at) : isConfirmed(bytes, at));
      if (inStep) {
        take(bytes, at, arrivalUs, chunks);
      } else {
        noiseBytes++;
      }
      bytes.position(at + (inStep ? PACKET_BYTES : 1));
    }
    return chunks;
  }

  private static boolean isFramed(ByteBuffer bytes, int at) {
    return bytes.get(at) == HEADER && (bytes.get(at + PACKET_BYTES - 1) & 0xF0) == 0xC0;
  }

  private static boolean isFollowed(ByteBuffer bytes, int at) {
    return at + PACKET_BYTES == bytes.limit() || bytes.get(at + PACKET_BYTES) == HEADER;
  }

  private boolean isConfirmed(ByteBuffer bytes, int at) {
    int step = (counter(bytes, at + PACKET_BYTES) - counter(bytes, at)) & 0xFF;
    return isFramed(bytes, at + PACKET_BYTES) && step >= 1 && step <= CONFIRMING_STEP;
  }

  private static int counter(ByteBuffer bytes, int at) {
    return bytes.get(at + 1) & 0xFF;
  }

  private void take(ByteBuffer bytes, int at, long arrivalUs, List<Chunk> chunks) {
    float[] values = new float[CHANNELS];
    for (int c = 0; c < CHANNELS; c++) {
      int from = at + 2 + 3 * c;
      int counts =
          bytes.get(from) << 16 | (bytes.get(from + 1) & 0xFF) << 8 | (bytes.get(from + 2) & 0xFF);
      values[c] = (float) (counts * UV_PER_COUNT);
    }
    long skipped = (counter(bytes, at) - packet - 1) & 0xFF;
    if (skipped == LAP_PACKETS - 1 && Arrays.equals(values, last)) {
      return;
    }
    packet += skipped + 1;
    readPins(bytes, at, skipped == 0 && last.length > 0);
    if (!daisy) {
      chunks.add(chunk(packet, values, arrivalUs));
    } else if (packet % 2 == 0
        && skipped == 0
        && last.length > 0
        && arrivalUs - lastArrivalUs < HALF_LAP_US) {
      // Odd packets hold the board's channels, and the even one after holds the Daisy's.
      float[] both = Arrays.copyOf(last, 2 * CHANNELS);
      System.arraycopy(values, 0, both, CHANNELS, CHANNELS);
      chunks.add(chunk(packet / 2, both, arrivalUs - PAIR_AGE_US));
    }
    last = values;
    lastArrivalUs = arrivalUs;
  }

  /** The board's packet is the mean of its own instant and the one before, and so are its pins. */
  private void readPins(ByteBuffer bytes, int at, boolean follows) {
    double[] aux = new double[CytonPins.AUX_BYTES];
    Arrays.setAll(aux, i -> bytes.get(at + 2 + 3 * CHANNELS + i) & 0xFF);
    if (!daisy || packet % 2 == 1) {
      double[] before = daisy && follows ? lastAux : aux;
      double[] mean = new double[aux.length];
      Arrays.setAll(mean, i -> (aux[i] + before[i]) / 2);
      code = pins.code(bytes.get(at + PACKET_BYTES - 1) & 0xFF, mean);
    }
    lastAux = aux;
  }

  private Chunk chunk(long position, float[] values, long arrivalUs) {
    triggers.accept(position, code);
    List<Marker> own =
        markers.stream().map(each -> new Marker(each.sample() - position, 0, each.text())).toList();
    markers.clear();
    Chunk chunk = new Chunk(position, counted, 1, values, arrivalUs, arrivalUs, own, noiseBytes);
    counted = true;
    noiseBytes = 0;
    return chunk;
  }
}
