package dev.phaselock.bridge.file.delimited;

import dev.phaselock.bridge.file.Bytes;
import dev.phaselock.bridge.file.Contents;
import dev.phaselock.bridge.file.FileNames;
import dev.phaselock.bridge.file.Format;
import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.text.Cells;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** Reads text with a row for each sample, as programs and spreadsheets save it. */
public final class DelimitedFormat implements Format {
  /** Tables of numbers that lie beside recordings: BIDS sidecars, and notes. */
  private static final Set<String> SIDECARS =
      Set.of(
          "events",
          "channels",
          "electrodes",
          "participants",
          "scans",
          "sessions",
          "beh",
          "markers",
          "marker",
          "intervalmarker",
          "orn",
          "meta",
          "readme",
          "license",
          "changes",
          "sha256sums",
          "evaluation");

  /** How Phaselock's own results start. */
  private static final List<String> RESULTS =
      List.of(
          "subject,recording,", "subject,method,", "subject,label,", "group,band,", "group,label,");

  @Override
  public List<String> extensions() {
    return List.of("csv", "tsv", "txt", "asc", "easy");
  }

  @Override
  public boolean hasMagic(String start) {
    return start.startsWith("%OpenBCI");
  }

  /** Most lines of a recording are rows, and most cells of those are numbers. */
  @Override
  public boolean isRecording(Path file) {
    String stem = FileNames.stem(file).toLowerCase(Locale.ROOT);
    if (SIDECARS.contains(stem.substring(stem.lastIndexOf('_') + 1))
        || Stream.of("vhdr", "ahdr", "edf", "bdf", "gdf", "set", "xdf")
            .anyMatch(each -> FileNames.sibling(file, each).isPresent())) {
      return false;
    }
    try (InputStream in = Bytes.openStream(file)) {
      List<Dialect.Line> sample = Dialect.sample(in);
      if (sample.isEmpty() || RESULTS.stream().anyMatch(sample.get(0).text()::startsWith)) {
        return false;
      }
      char delimiter = Dialect.delimiter(sample);
      long rows =
          sample.stream()
              .filter(
                  line -> Dialect.numericShare(List.of(Cells.split(line.text(), delimiter))) >= 0.5)
              .count();
      return 2 * rows > sample.size();
    } catch (IOException e) {
      // Reading it will say what is wrong.
      return true;
    }
  }

  @Override
  public Contents read(Input input) throws IOException {
    return new DelimitedContents(input, TextTable.of(input));
  }
}
