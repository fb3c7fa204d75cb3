package dev.phaselock.bridge.simulator;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.internal.AtomicFile;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Marker;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;

/**
 * Streams a recording into a BDF+ file, at 1/32 µV a count and with markers as annotations. BDF has
 * no way to say that a value is missing, so gaps, NaN and a last record that is not full are
 * refused. A record lasts one second if the rate is whole.
 */
public final class BdfWriter {
  private final Path file;
  private final RandomAccessFile out;
  private final BdfHeader header;
  private final long firstSample;
  private final double startFractionS;
  private final byte[] record;
  private final Deque<byte[]> annotations = new ArrayDeque<>();
  private long records;
  private int filled;

  private BdfWriter(Path file, RandomAccessFile out, Block first) {
    this.file = file;
    this.out = out;
    header = BdfHeader.of(first);
    firstSample = first.firstSample();
    startFractionS = Math.floorMod(first.timeUs(), 1_000_000) / 1e6;
    int values = Math.multiplyExact(header.recordSamples(), first.header().channels().size());
    record = new byte[3 * values + BdfHeader.ANNOTATION_BYTES];
  }

  /** Writes all of {@code source}. The file gets its name only once it is whole. */
  public static void write(BlockSource source, Path file) throws IOException {
    AtomicFile.write(
        file,
        partial -> {
          try (RandomAccessFile out = new RandomAccessFile(partial.toFile(), "rw")) {
            out.setLength(0);
            Block first = Objects.requireNonNull(source.next());
            BdfWriter writer = new BdfWriter(file, out, first);
            out.write(writer.header.bytes(-1));
            for (Block block = first; block != null; block = source.next()) {
              writer.append(block);
            }
            writer.finish();
          }
        });
  }

  private void append(Block block) throws IOException {
    int recordSamples = header.recordSamples();
    if (block.firstSample() != firstSample + records * recordSamples + filled) {
      throw refusal("the gap before sample " + block.firstSample());
    }
    block.markers().forEach(marker -> annotations.add(annotation(marker)));
    int channels = block.header().channels().size();
    float[] samplesUv = block.samplesUv();
    for (int from = 0; from < samplesUv.length; from += channels) {
      for (int c = 0; c < channels; c++) {
        float valueUv = samplesUv[from + c];
        if (!(Math.abs(valueUv) <= BdfHeader.MAX_UV)) {
          throw refusal("a value of " + valueUv + " µV");
        }
        int counts = Math.round(valueUv * BdfHeader.COUNTS_PER_UV);
        int at = 3 * (c * recordSamples + filled);
        record[at] = (byte) counts;
        record[at + 1] = (byte) (counts >> 8);
        record[at + 2] = (byte) (counts >> 16);
      }
      if (++filled == recordSamples) {
        writeRecord();
      }
    }
  }

  /** A record may hold any annotation, so those that do not fit wait for the next. */
  private void writeRecord() throws IOException {
    int at = record.length - BdfHeader.ANNOTATION_BYTES;
    Arrays.fill(record, at, record.length, (byte) 0);
    double onsetS = startFractionS + (double) records * header.recordSeconds();
    annotations.addFirst(list(onset(onsetS), ""));
    while (!annotations.isEmpty() && at + annotations.getFirst().length <= record.length) {
      byte[] next = annotations.removeFirst();
      System.arraycopy(next, 0, record, at, next.length);
      at += next.length;
    }
    out.write(record);
    records++;
    filled = 0;
  }

  private void finish() throws IOException {
    if (filled > 0) {
      throw refusal("a length that is no multiple of " + header.recordSeconds() + " s");
    }
    if (!annotations.isEmpty()) {
      throw refusal("more than " + BdfHeader.ANNOTATION_BYTES + " bytes of markers in a record");
    }
    out.seek(0);
    out.write(header.bytes(records));
  }

  private byte[] annotation(Marker marker) {
    double rateHz = header.source().rateHz();
    String onset = onset(startFractionS + (marker.sample() - firstSample) / rateHz);
    String duration = marker.length() == 0 ? "" : "\u0015" + decimal(marker.length() / rateHz);
    return list(onset + duration, marker.text().replaceAll("[\\x00\\x14\\x15]", " "));
  }

  private static byte[] list(String time, String text) {
    return (time + "\u0014" + text + "\u0014\0").getBytes(StandardCharsets.UTF_8);
  }

  private static String onset(double seconds) {
    return (seconds < 0 ? "-" : "+") + decimal(Math.abs(seconds));
  }

  private static String decimal(double seconds) {
    return BigDecimal.valueOf(Math.round(seconds * 1e7), 7).stripTrailingZeros().toPlainString();
  }

  private InputException refusal(String what) {
    return new InputException(file + ": BDF cannot hold " + what);
  }
}
