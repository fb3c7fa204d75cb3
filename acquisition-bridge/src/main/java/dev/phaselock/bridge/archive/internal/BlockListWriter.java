package dev.phaselock.bridge.archive.internal;

import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * Lists all that a part's blocks hold besides their samples, in the order of their arrival.
 * BrainVision has no place for that, and the job's results depend on it.
 *
 * <pre>
 * phaselock-blocks VERSION
 * header SUBJECT RECORDING PUBLISHER RATE CHANNEL...   holds until the next one
 * marker SAMPLE LENGTH TEXT                            belongs to the next block
 * notice KIND SAMPLE LENGTH CHANNEL DETAIL             belongs to the next block
 * block FIRST COUNT STORED TIME_US more|end            its last STORED samples are in the part
 * </pre>
 *
 * Tabs part the fields, and texts have percent escapes.
 */
public final class BlockListWriter {
  /** The version of an archive's layout and of this list. */
  public static final int VERSION = 1;

  static final String MAGIC = "phaselock-blocks";

  private final OutputStream out;
  private Block.@Nullable Header header;

  public BlockListWriter(OutputStream out) {
    this.out = out;
  }

  /** Lists a block, of which only the last {@code stored} samples were new. */
  public void write(Block block, int stored) throws IOException {
    StringBuilder lines = new StringBuilder(64);
    if (header == null) {
      line(lines, MAGIC, VERSION);
    }
    Block.Header sent = block.header();
    if (!sent.equals(header)) {
      header = sent;
      line(
          lines,
          "header",
          escaped(sent.subject()),
          escaped(sent.recording()),
          escaped(sent.publisher()),
          sent.rateHz(),
          String.join("\t", sent.channels().stream().map(BlockListWriter::escaped).toList()));
    }
    for (Marker marker : block.markers()) {
      line(lines, "marker", marker.sample(), marker.length(), escaped(marker.text()));
    }
    for (Notice notice : block.notices()) {
      line(
          lines,
          "notice",
          escaped(notice.kind()),
          notice.sample(),
          notice.length(),
          escaped(notice.channel()),
          escaped(notice.detail()));
    }
    String ending = block.endOfRecording() ? "end" : "more";
    line(lines, "block", block.firstSample(), block.count(), stored, block.timeUs(), ending);
    out.write(lines.toString().getBytes(StandardCharsets.US_ASCII));
  }

  private static void line(StringBuilder lines, String kind, Object... fields) {
    lines.append(kind);
    for (Object field : fields) {
      lines.append('\t').append(field);
    }
    lines.append('\n');
  }

  /** No field may start as a spreadsheet's formula does. */
  private static String escaped(String text) {
    String encoded = URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
    return encoded.startsWith("-") ? "%2D" + encoded.substring(1) : encoded;
  }
}
