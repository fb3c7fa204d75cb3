package dev.phaselock.bridge.file.xdf;

import dev.phaselock.bridge.file.Packed;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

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

  /** A stream of type EEG whose channels, given as "label:type", hold float32 microvolts. */
  public XdfBuilder channels(int id, String name, int rateHz, String... channels) {
    String described =
        Stream.of(channels)
            .map(
                each ->
                    "<channel><label>%s</label><type>%s</type><unit>uV</unit></channel>"
                        .formatted((Object[]) each.split(":", -1)))
            .collect(Collectors.joining());
    return header(
        id,
        "<info><name>%s</name><type>EEG</type><source_id>%s1</source_id><channel_count>%d</channel_count><nominal_srate>%d</nominal_srate><channel_format>float32</channel_format><desc><channels>%s</channels></desc></info>"
            .formatted(name, name, channels.length, rateHz, described));
  }

  public XdfBuilder rows(int id, int count, IntToDoubleFunction stamps, IntFunction<float[]> rows) {
    Packed content = new Packed().whole(4, id).whole(1, 4).whole(4, count);
    for (int n = 0; n < count; n++) {
      content.whole(1, 8).doubles(stamps.applyAsDouble(n));
      for (float value : rows.apply(n)) {
        content.floats(value);
      }
    }
    return chunk(3, content);
  }

  /** A sample of stream 2, with a text for each of its channels. */
  public XdfBuilder marker(double stamp, String... texts) {
    Packed content = new Packed().whole(4, 2).whole(1, 1, 1, 8).doubles(stamp);
    for (String text : texts) {
      content.whole(1, 1, text.length()).text(text);
    }
    return chunk(3, content);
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
