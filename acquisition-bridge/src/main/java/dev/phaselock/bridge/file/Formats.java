package dev.phaselock.bridge.file;

import dev.phaselock.bridge.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** The formats that can be read. They use this package, so only a resource names them. */
final class Formats {
  private static final String LIST = "dev/phaselock/bridge/file/formats.txt";

  private static final List<Format> ALL = load();

  private static final int MAGIC_BYTES = 64;

  private Formats() {}

  /**
   * A ServiceLoader would open every jar on the class path. This stops at the one with the list.
   */
  private static List<Format> load() {
    try (InputStream list = Formats.class.getModule().getResourceAsStream(LIST)) {
      byte[] text = Objects.requireNonNull(list, LIST).readAllBytes();
      List<Format> formats = new ArrayList<>();
      for (String line : new String(text, StandardCharsets.UTF_8).lines().toList()) {
        if (!line.isBlank() && !line.startsWith("#")) {
          formats.add(Class.forName(line).asSubclass(Format.class).getConstructor().newInstance());
        }
      }
      return List.copyOf(formats);
    } catch (IOException | ReflectiveOperationException e) {
      throw new IllegalStateException("cannot load the formats that " + LIST + " names", e);
    }
  }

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
    if (start.startsWith("\u001f\u008b\b") && !extension.startsWith("xdf")) {
      throw input.error("it is gzipped; unpack it, or end its name in .gz, as in a.edf.gz");
    }
    // A .set and a .mat start alike, so the extension chooses among those that claim the start.
    return ALL.stream()
        .filter(format -> format.hasMagic(start))
        .min(Comparator.comparing(format -> !format.extensions().contains(extension)))
        .or(() -> ALL.stream().filter(each -> each.extensions().contains(extension)).findFirst())
        .orElseThrow(() -> input.error("this is not a format that Phaselock reads; " + known()));
  }

  static boolean isRecording(Path file, ReadOptions options) {
    String extension = FileNames.extension(file);
    try (Input input = new Input(file, options)) {
      for (Format format : ALL) {
        if (format.extensions().contains(extension) && format.isRecording(input)) {
          return true;
        }
      }
      return false;
    } catch (IOException | InputException e) {
      // Reading it will say what is wrong.
      return true;
    }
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
