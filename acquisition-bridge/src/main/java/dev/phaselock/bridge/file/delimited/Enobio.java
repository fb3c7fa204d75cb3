package dev.phaselock.bridge.file.delimited;

import dev.phaselock.bridge.file.FileNames;
import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.clock.NominalRate;
import dev.phaselock.bridge.file.delimited.Column.Role;
import dev.phaselock.bridge.text.Decimals;
import dev.phaselock.bridge.text.Lines;
import dev.phaselock.schemas.Limits;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Neuroelectrics' .easy files: whole nanovolts, perhaps three axes and an additional channel, a
 * marker, and Unix time in milliseconds. The .info file beside one has its rate and montage.
 */
final class Enobio {
  private static final List<Integer> USUAL_CHANNELS = List.of(8, 20, 32);
  private static final List<Integer> EXTRAS = List.of(0, 1, 3, 4);
  private static final double USUAL_HZ = 500;
  private static final int MOST_INFO_LINES = 10_000;

  private Enobio() {}

  static Optional<Vendor> of(Input input, Vendor plain, Dialect dialect, NumberStyle style)
      throws IOException {
    int width = dialect.middleRow().size();
    boolean timed = width > 2 && plain.columns().get(width - 1).role() == Role.TIME;
    boolean named = FileNames.extension(input.path()).equals("easy");
    if (!named && !(timed && looksSo(dialect, style, width))) {
      return Optional.empty();
    }
    Map<String, String> info = info(input);
    int channels = channels(info, width);
    if (channels == 0) {
      throw input.error(
          "its %d columns fit no Enobio or Starstim; put its .info file beside it"
              .formatted(width));
    }
    List<Column> columns =
        new ArrayList<>(Collections.nCopies(dialect.width(), Column.unnamed(Role.OTHER)));
    String unit = info.getOrDefault("eeg units", "nV");
    for (int c = 0; c < channels; c++) {
      String name = info.getOrDefault("channel " + (c + 1), "");
      columns.set(c, new Column(name.matches("Ch\\d+") ? "" : name, Role.SIGNAL, unit));
    }
    columns.set(width - 2, Column.unnamed(Role.MARKER));
    columns.set(width - 1, Column.unnamed(Role.TIME));
    if (!named) {
      input.warn(
          "it is laid out as an Enobio .easy file, so its values are read as nV; --units sets another");
    }
    if (number(info, "number of packets lost") > 0) {
      input.warn(
          "its .info file says that packets were lost: " + info.get("number of packets lost"));
    }
    return Optional.of(new Vendor("Enobio text", columns, number(info, "eeg sampling rate")));
  }

  /** For a file that was renamed. In microvolts, steps this large would be no EEG. */
  private static boolean looksSo(Dialect dialect, NumberStyle style, int width) {
    if (channels(Map.of(), width) == 0) {
      return false;
    }
    double[] first = Arrays.stream(dialect.numbers(0, style)).filter(Double::isFinite).toArray();
    if (first.length < 2 || Arrays.stream(first).anyMatch(value -> value != Math.rint(value))) {
      return false;
    }
    double stepUv =
        IntStream.range(1, first.length)
            .mapToDouble(n -> Math.abs(first[n] - first[n - 1]))
            .average()
            .orElse(0);
    return stepUv > 200
        && Math.abs(NominalRate.step(dialect.numbers(width - 1, style)) * USUAL_HZ / 1000 - 1)
            < 0.01;
  }

  private static int channels(Map<String, String> info, int width) {
    return Stream.concat(
            Stream.of("total number of channels", "number of eeg channels")
                .map(key -> (int) number(info, key)),
            USUAL_CHANNELS.stream())
        .filter(count -> count > 0 && EXTRAS.contains(width - 2 - count))
        .findFirst()
        .orElse(0);
  }

  /** The first value of each key. The user's notes come last, and are not read. */
  private static Map<String, String> info(Input input) throws IOException {
    Map<String, String> info = new HashMap<>();
    Optional<Path> file = FileNames.sibling(input.path(), "info");
    if (file.isPresent()) {
      Lines lines = new Lines(input.bytes(file.get()).stream(0));
      for (String line = lines.next();
          line != null && lines.number() < MOST_INFO_LINES;
          line = lines.next()) {
        String[] parts = line.replace('\u00a0', ' ').split(":", 2);
        String key = parts[0].strip().toLowerCase(Locale.ROOT);
        if (key.equals("user notes")) {
          break;
        }
        if (parts.length == 2 && line.length() < Limits.MAX_NAME_CHARS) {
          info.putIfAbsent(key, parts[1].strip());
        }
      }
    }
    return info;
  }

  private static double number(Map<String, String> info, String key) {
    return Decimals.parse(info.getOrDefault(key, "").replaceFirst("[^\\d.].*", ""));
  }
}
