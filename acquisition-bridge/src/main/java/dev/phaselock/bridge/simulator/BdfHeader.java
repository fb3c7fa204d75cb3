package dev.phaselock.bridge.simulator;

import dev.phaselock.bridge.InputException;
import dev.phaselock.schemas.Block;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;

/** The layout of a continuous BDF+ file: the signals, then one channel of annotations. */
record BdfHeader(Block.Header source, long startS, int recordSeconds) {
  static final int COUNTS_PER_UV = 32;

  /** Both limits are whole microvolts, so their eight characters state the gain exactly. */
  static final int MAX_UV = 262_143;

  static final int ANNOTATION_BYTES = 3 * 200;

  private static final int LABEL_CHARS = 16;
  private static final int LONGEST_RECORD_S = 1000;

  static BdfHeader of(Block first) {
    double rateHz = first.header().rateHz();
    for (String channel : first.header().channels()) {
      if (!channel.matches("[ -~]{1," + LABEL_CHARS + "}")) {
        throw new InputException(
            "BDF cannot name a channel '%s'; use up to %d ASCII characters"
                .formatted(channel, LABEL_CHARS));
      }
    }
    for (int seconds = 1; seconds <= LONGEST_RECORD_S; seconds++) {
      if (Math.abs(rateHz * seconds - Math.rint(rateHz * seconds)) < 1e-9) {
        return new BdfHeader(first.header(), Math.floorDiv(first.timeUs(), 1_000_000), seconds);
      }
    }
    throw new InputException("BDF cannot state a rate of " + rateHz + " Hz; round it");
  }

  int recordSamples() {
    return (int) Math.round(source.rateHz() * recordSeconds);
  }

  byte[] bytes(long records) {
    int signals = source.channels().size() + 1;
    StringBuilder text = new StringBuilder("\u00ffBIOSEMI");
    field(text, 80, "X X X X");
    field(text, 80, "Startdate " + start("dd-MMM-yyyy").toUpperCase(Locale.ROOT) + " X X X");
    field(text, 16, start("dd.MM.yyHH.mm.ss"));
    field(text, 8, 256 * (signals + 1));
    field(text, 44, "BDF+C");
    field(text, 8, records);
    field(text, 8, recordSeconds);
    field(text, 4, signals);
    source.channels().forEach(channel -> field(text, LABEL_CHARS, channel));
    field(text, LABEL_CHARS, "BDF Annotations");
    for (Column column :
        List.of(
            new Column(80, "", ""),
            new Column(8, "uV", ""),
            new Column(8, -MAX_UV, -1),
            new Column(8, MAX_UV, 1),
            new Column(8, -MAX_UV * COUNTS_PER_UV, -(1 << 23)),
            new Column(8, MAX_UV * COUNTS_PER_UV, (1 << 23) - 1),
            new Column(80, "", ""),
            new Column(8, recordSamples(), ANNOTATION_BYTES / 3),
            new Column(32, "", ""))) {
      source.channels().forEach(unused -> field(text, column.width, column.signal));
      field(text, column.width, column.annotations);
    }
    return text.toString().getBytes(StandardCharsets.ISO_8859_1);
  }

  private record Column(int width, Object signal, Object annotations) {}

  private String start(String pattern) {
    return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH)
        .format(Instant.ofEpochSecond(startS).atOffset(ZoneOffset.UTC));
  }

  private static void field(StringBuilder text, int width, Object value) {
    text.append(value).append(" ".repeat(width - value.toString().length()));
  }
}
