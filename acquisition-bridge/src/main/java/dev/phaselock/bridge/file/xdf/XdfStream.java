package dev.phaselock.bridge.file.xdf;

import dev.phaselock.bridge.file.ChannelKind;
import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.NumberType;
import dev.phaselock.bridge.file.Signal;
import dev.phaselock.bridge.text.Decimals;
import dev.phaselock.bridge.text.ForeignText;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One stream: its header, and what a first pass over the file learns about it. */
final class XdfStream {
  private static final Map<String, NumberType> TYPES =
      Map.of(
          "int8",
          NumberType.INT8,
          "int16",
          NumberType.INT16,
          "int32",
          NumberType.INT32,
          "int64",
          NumberType.INT64,
          "float32",
          NumberType.FLOAT32,
          "double64",
          NumberType.FLOAT64);

  final int id;
  final double rateHz;
  final int channels;
  final ClockOffsets offsets = new ClockOffsets();

  /** Null if the values are strings. */
  final @Nullable NumberType numberType;

  /** The first sample's stamp, or NaN while there is no sample. */
  double firstStamp = Double.NaN;

  private final XmlHeader header;

  XdfStream(Input input, int id, XmlHeader header) {
    this.id = id;
    this.header = header;
    rateHz = Decimals.parse(header.get("nominal_srate").replace(',', '.'));
    double count = Decimals.parse(header.get("channel_count"));
    numberType = TYPES.get(header.get("channel_format"));
    boolean known = numberType != null || header.get("channel_format").equals("string");
    if (!known || !(count >= 0) || !(rateHz >= 0)) {
      throw input.damaged(this + " has no valid channel_count, channel_format or nominal_srate");
    }
    channels = (int) count;
  }

  String name() {
    return ForeignText.withoutControls(header.get("name"));
  }

  String sourceId() {
    return ForeignText.withoutControls(header.get("source_id"));
  }

  boolean hasSamples() {
    return !Double.isNaN(firstStamp);
  }

  boolean isEeg() {
    return header.get("type").equalsIgnoreCase("EEG") || header.get("type").equalsIgnoreCase("ExG");
  }

  /** Regular streams of strings are logs, such as an eye tracker's, unless they say otherwise. */
  boolean isMarkers() {
    boolean declared =
        ChannelKind.of(header.get("name"), header.get("type")) == ChannelKind.TRIGGER
            || header.get("type").toLowerCase(Locale.ROOT).contains("marker");
    return numberType == null ? declared || rateHz == 0 : declared && rateHz == 0;
  }

  /** Other programs for the Muse add the headset's number to the name. */
  boolean isMuseLsl() {
    return header.get("name").equals("Muse") && header.get("source_id").startsWith("Muse");
  }

  boolean isSignals() {
    return numberType != null && !isMarkers();
  }

  boolean answersTo(String choice) {
    return List.of(header.get("name"), header.get("type"), header.get("source_id")).stream()
        .anyMatch(choice::equalsIgnoreCase);
  }

  List<Signal> signals(Input input, double rateHz) {
    List<Map<String, String>> described =
        header.channels().size() == channels ? header.channels() : List.of();
    boolean named = described.stream().anyMatch(each -> !label(each).isEmpty());

    List<String> given = input.namesForUnnamed(named ? 0 : channels);
    List<Signal> signals = new ArrayList<>();
    for (int c = 0; c < input.channelCount(channels); c++) {
      Map<String, String> channel = described.isEmpty() ? Map.of() : described.get(c);
      String name = given.isEmpty() ? label(channel) : given.get(c);
      signals.add(new Signal(name, type(channel), channel.getOrDefault("unit", ""), rateHz));
    }
    return signals.stream()
        .map(each -> each.unit().isEmpty() ? each.in(assumedUnit(input, each)) : each)
        .toList();
  }

  /** A channel that is typed as something else gives no cause for a warning about its unit. */
  private static String assumedUnit(Input input, Signal signal) {
    return input.assumedUnit(signal.type() + " " + signal.name());
  }

  private static String label(Map<String, String> channel) {
    return channel.getOrDefault("label", channel.getOrDefault("name", ""));
  }

  private static String type(Map<String, String> channel) {
    return channel.getOrDefault("type", "").toUpperCase(Locale.ROOT);
  }

  @Override
  public String toString() {
    return "stream " + Integer.toUnsignedString(id) + " (" + header.get("name") + ")";
  }
}
