package dev.phaselock.bridge.file;

import dev.phaselock.bridge.file.brainvision.BrainVisionFormat;
import dev.phaselock.bridge.file.delimited.DelimitedFormat;
import dev.phaselock.bridge.file.edf.EdfFormat;
import dev.phaselock.bridge.file.eeglab.EeglabFormat;
import dev.phaselock.bridge.file.gdf.GdfFormat;
import dev.phaselock.bridge.file.xdf.XdfFormat;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/** The formats that can be read. */
final class Formats {
  private static final List<Format> ALL =
      List.of(
          new EdfFormat(),
          new BrainVisionFormat(),
          new XdfFormat(),
          new GdfFormat(),
          new EeglabFormat(),
          new DelimitedFormat());

  private static final int MAGIC_BYTES = 64;

  private Formats() {}

  /** The format of a file, by its content or else by its extension. */
  static Format of(Input input) throws IOException {
    Bytes file = input.bytes();
    if (file.size() == 0) {
      throw input.error("the file is empty; copy or export it again");
    }
    byte[] head = file.read(0, (int) Math.min(MAGIC_BYTES, file.size())).array();
    String start = new String(head, StandardCharsets.ISO_8859_1);
    if (start.startsWith("version https://git-lfs") || start.startsWith("/annex/objects/")) {
      throw input.error(
          "this is a placeholder; fetch the recording with 'git lfs pull' or 'datalad get'");
    }
    if (start.startsWith("PK\3\4")) {
      throw input.error("this is a workbook or a zip archive; save the sheet as CSV, or unpack it");
    }
    String extension = FileNames.extension(input.path());
    return ALL.stream()
        .filter(format -> format.hasMagic(start))
        .findFirst()
        .or(() -> ALL.stream().filter(each -> each.extensions().contains(extension)).findFirst())
        .orElseThrow(() -> input.error("this is not a format that Phaselock reads; " + known()));
  }

  static boolean isRecording(Path file) {
    String extension = FileNames.extension(file);
    return ALL.stream()
        .anyMatch(each -> each.extensions().contains(extension) && each.isRecording(file));
  }

  static Path mainFile(Path file) {
    Path main = file;
    for (Format format : ALL) {
      main = format.mainFile(main);
    }
    return main;
  }

  static String known() {
    return ALL.stream()
        .flatMap(format -> format.extensions().stream())
        .collect(Collectors.joining(", .", "recordings end in .", ""));
  }
}
