package dev.phaselock.bridge.file.xdf;

import dev.phaselock.bridge.file.Packed;
import java.util.function.IntToDoubleFunction;

/** Writes XDF files chunk by chunk. */
public final class XdfBuilder {
  private final Packed out = new Packed().text("XDF:");

  public XdfBuilder() {
    chunk(
        1,
        new Packed()
            .text(
                "<info><version>1.0</version><datetime>2024-05-06T09:00:00+0200</datetime></info>"));
  }

  public XdfBuilder stream(
      int id, String name, String type, int rateHz, String format, String description) {
    return header(
        id,
        "<?xml version=\"1.0\"?><info><name>%s</name><type>%s</type><channel_count>1</channel_count><nominal_srate>%d</nominal_srate><channel_format>%s</channel_format><desc>%s</desc></info>"
            .formatted(name, type, rateHz, format, description));
  }

  public XdfBuilder header(int id, String xml) {
    return chunk(2, new Packed().whole(4, id).text(xml));
  }

  /** Stream 1 is float32 EEG, and stream 2 holds markers. */
  public XdfBuilder eegAndMarkers(int rateHz) {
    String channel =
        "<channels><channel><label>Oz</label><unit>millivolts</unit></channel></channels>";
    return stream(1, "Amp", "EEG", rateHz, "float32", channel).stream(
        2, "Cues", "Markers", 0, "string", "");
  }

  /** The n-th sample holds n, and has no stamp where that is NaN. */
  public XdfBuilder samples(int id, int count, IntToDoubleFunction stamps) {
    Packed content = new Packed().whole(4, id).whole(1, 4).whole(4, count);
    for (int n = 0; n < count; n++) {
      double stamp = stamps.applyAsDouble(n);
      (Double.isNaN(stamp) ? content.whole(1, 0) : content.whole(1, 8).doubles(stamp)).floats(n);
    }
    return chunk(3, content);
  }

  public XdfBuilder marker(double stamp, String text) {
    return chunk(
        3,
        new Packed()
            .whole(4, 2)
            .whole(1, 1, 1, 8)
            .doubles(stamp)
            .whole(1, 1, text.length())
            .text(text));
  }

  public XdfBuilder offset(int id, double time, double offset) {
    return chunk(4, new Packed().whole(4, id).doubles(time, offset));
  }

  public byte[] bytes() {
    return out.bytes();
  }

  private XdfBuilder chunk(int tag, Packed content) {
    out.whole(1, 4).whole(4, content.size() + 2L).whole(2, tag).raw(content.bytes());
    return this;
  }
}
