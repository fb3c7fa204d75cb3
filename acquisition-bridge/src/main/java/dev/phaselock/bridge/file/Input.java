package dev.phaselock.bridge.file;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.file.RecordingInfo.Skipped;
import dev.phaselock.bridge.text.ForeignText;
import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.schemas.Limits;
import dev.phaselock.schemas.Notice;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32C;
import java.util.zip.ZipException;

/** One reading of one recording: its open files, the user's options, and what there is to tell. */
public final class Input implements AutoCloseable {
  private static final int MAX_WARNINGS = 100;

  private static final int HASHED_BYTES = 4096;

  /** EDF and GDF name the patient within these. */
  private static final int PERSONAL_BYTES = 176;

  private final String source;
  private final Path path;
  private final ReadOptions options;
  private final Map<Path, Bytes> open = new LinkedHashMap<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final List<Skipped> skipped = new ArrayList<>();
  private final Set<Notice> notes = new LinkedHashSet<>();

  Input(Path path, ReadOptions options) {
    this(path.toString(), path, options);
  }

  /** {@code source} is what errors call it. A device's name is no valid path on Windows. */
  Input(String source, Path path, ReadOptions options) {
    this.source = source;
    this.path = path;
    this.options = options;
  }

  public Path path() {
    return path;
  }

  public ReadOptions options() {
    return options;
  }

  public Bytes bytes() throws IOException {
    return bytes(path);
  }

  /** A companion file, which stays open as long as this does. */
  public Bytes bytes(Path file) throws IOException {
    Bytes bytes = open.get(file);
    if (bytes == null) {
      if (!Files.isRegularFile(file)) {
        throw new NoSuchFileException(file.toString());
      }
      bytes = new Bytes(file);
      open.put(file, bytes);
    }
    return bytes;
  }

  public void warn(String warning) {
    if (warnings.size() < MAX_WARNINGS) {
      warnings.add(ForeignText.printable(warning));
    }
  }

  /** Lists a channel or a stream as left out. */
  public void skip(String name, String reason) {
    skipped.add(
        new Skipped(
            ForeignText.shortened(name, Limits.MAX_NAME_CHARS), ForeignText.printable(reason)));
  }

  /** Tells the job something about the whole recording, in its first block. */
  public void note(Notice notice) {
    notes.add(notice);
  }

  /** An error that names the file. The message gives the place and the remedy. */
  public InputException error(String message) {
    return new InputException(source + ": " + ForeignText.printable(message));
  }

  /** An error whose only remedy is another copy of the file. */
  public InputException damaged(String finding) {
    return error(finding + "; the file is damaged, so copy or export it again");
  }

  /** Refuses a number of channels outside the limits. */
  public int channelCount(double count) {
    if (!(count >= 1 && count <= Limits.MAX_CHANNELS) || count != Math.rint(count)) {
      throw error(
          "it has %s channels, outside the limits of 1 to %d; export it again, with fewer if need be"
              .formatted(Numbers.precise(count), Limits.MAX_CHANNELS));
    }
    return (int) count;
  }

  /**
   * The names that --channels gives to so many channels that have none. Empty if it rather chooses
   * among their default names.
   */
  public List<String> namesForUnnamed(int count) {
    List<String> names = options.channels();
    if (count == 0 || names.stream().allMatch(name -> name.matches("(?i)ch\\d+|eeg \\d+"))) {
      return List.of();
    }
    if (names.size() != count) {
      throw error(
          "its %d channels have no names, and --channels gives %d; name all, or choose by the names that 'phaselock inspect' shows"
              .formatted(count, names.size()));
    }
    return names;
  }

  /** The unit of a channel that states none, in a format where microvolts are the custom. */
  public String assumedUnit(String name) {
    if (options.units() != null) {
      return "";
    }
    if (ChannelKind.of(name, "") == ChannelKind.EEG) {
      warn("no unit is stated, so microvolts are assumed; --units sets another");
    }
    return "uV";
  }

  /** The warnings and what is left out, as a recording's first block carries them. */
  List<Notice> notices() {
    List<Notice> notices = new ArrayList<>();
    warnings.forEach(text -> notices.add(new Notice("warning", 0, 0, "", text)));
    skipped.forEach(each -> notices.add(new Notice("skipped", 0, 0, each.name(), each.reason())));
    notices.addAll(notes);
    return notices;
  }

  List<Notice> notes() {
    return List.copyOf(notes);
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  List<Skipped> skipped() {
    return List.copyOf(skipped);
  }

  /** An id that follows from the content, so that a file published twice makes repeats. */
  String publisher() throws IOException {
    CRC32C hash = new CRC32C();
    long total = 0;
    for (Bytes file : open.values()) {
      long from = Math.min(PERSONAL_BYTES, file.size());
      int length = (int) Math.min(HASHED_BYTES, file.size() - from);
      hash.update(file.read(from, length));
      hash.update(file.read((from + file.size() - length) / 2, length));
      hash.update(file.read(file.size() - length, length));
      total += file.size();
    }
    return "file-" + total + "-" + Long.toHexString(hash.getValue());
  }

  static InputException unreadable(String path, IOException cause) {
    String why;
    if (cause instanceof EOFException) {
      why = "the file ends too early; copy or export it again";
    } else if (cause instanceof AccessDeniedException denied) {
      why = "there is no permission to read " + denied.getFile() + "; ask its owner";
    } else if (cause instanceof NoSuchFileException missing) {
      why = "there is no file " + missing.getFile() + "; check the path";
    } else if (cause instanceof ZipException) {
      why = "its compressed data is damaged; copy or export it again";
    } else {
      why = "it cannot be read: " + cause.getMessage();
    }
    return new InputException(path + ": " + ForeignText.printable(why), cause);
  }

  @Override
  public void close() {
    try {
      for (Bytes file : open.values()) {
        file.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
