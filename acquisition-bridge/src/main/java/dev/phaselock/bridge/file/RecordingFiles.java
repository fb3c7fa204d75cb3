package dev.phaselock.bridge.file;

import dev.phaselock.bridge.InputException;
import dev.phaselock.schemas.Limits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Finds the recordings among files, folders and BIDS roots. */
public final class RecordingFiles {
  /**
   * The outcome of a search.
   *
   * @param problems a message for each input that cannot be used; the rest of a batch can go on
   * @param warnings a line for each file in a folder that looks like a recording, but is not read
   */
  public record Found(List<RecordingFile> files, List<String> problems, List<String> warnings) {
    public Found(List<RecordingFile> files, List<String> problems) {
      this(files, problems, List.of());
    }
  }

  private final ReadOptions options;
  private final List<RecordingFile> files = new ArrayList<>();
  private final List<String> problems = new ArrayList<>();
  private final UnreadFiles unread = new UnreadFiles();
  private final Set<Path> seen = new HashSet<>();
  private final Map<List<String>, Path> owners = new HashMap<>();

  private RecordingFiles(ReadOptions options) {
    this.options = options;
  }

  /** Inputs keep their order, and each folder's files are sorted. A file counts once. */
  public static Found find(List<Path> inputs, ReadOptions options) {
    RecordingFiles search = new RecordingFiles(options);
    inputs.forEach(search::addInput);
    String marker = options.align();
    List<RecordingFile> files =
        marker == null
            ? List.copyOf(search.files)
            : MarkerAlignment.of(search.files, marker, search.problems::add);
    return new Found(files, List.copyOf(search.problems), search.unread.warnings());
  }

  /** The recording in one file, for commands that take no folder. */
  public static RecordingFile one(Path file, ReadOptions options) {
    List<RecordingFile> all = allIn(file, options);
    if (all.size() > 1) {
      throw new InputException(
          "%s: it holds the subjects %s; choose one with --subject"
              .formatted(file, Subjects.listed(all)));
    }
    return all.get(0);
  }

  /** The recording of each subject in one file, of which there is at least one. */
  public static List<RecordingFile> allIn(Path file, ReadOptions options) {
    if (Files.isDirectory(file)) {
      throw new InputException(file + ": this is a folder; name one recording in it");
    }
    Found found = find(List.of(file), options);
    if (!found.problems().isEmpty()) {
      throw new InputException(found.problems().get(0));
    }
    return found.files();
  }

  private void addInput(Path input) {
    if (Files.isDirectory(input)) {
      if (!addFolder(input, false)) {
        problems.add(input + ": there is no recording in this folder; " + Formats.known());
      }
    } else {
      addFile(Formats.mainFile(input));
    }
  }

  /** Returns whether the folder holds a recording. */
  private boolean addFolder(Path folder, boolean inBids) {
    if (!seen.add(real(folder))) {
      return true;
    }
    boolean bidsRoot = Files.exists(folder.resolve("dataset_description.json"));
    List<Path> entries = ArchivedRecording.joined(entries(folder));
    bidsRoot = bidsRoot && entries.stream().anyMatch(RecordingFiles::isSubjectFolder);
    boolean any = false;
    Set<String> read = new HashSet<>();
    List<Path> others = new ArrayList<>();
    for (Path entry : entries) {
      if (bidsRoot && !isSubjectFolder(entry)) {
        continue;
      }
      boolean wanted = !inBids || FileNames.isBidsEeg(entry);
      if (Files.isDirectory(entry) && !UnreadFiles.isBundle(entry)) {
        any |= addFolder(entry, inBids || bidsRoot);
      } else if (ArchivedRecording.isList(entry)
          || (wanted && Formats.isRecording(entry, options))) {
        addFile(entry);
        read.add(FileNames.stem(entry));
        any = true;
      } else if (wanted) {
        others.add(entry);
      }
    }
    // One with a recording's name is its companion, or the original that it was converted from.
    others.stream().filter(entry -> !read.contains(FileNames.stem(entry))).forEach(unread::add);
    return any;
  }

  private List<Path> entries(Path folder) {
    try (Stream<Path> all = Files.list(folder)) {
      return all.filter(entry -> !FileNames.name(entry).startsWith(".")).sorted().toList();
    } catch (IOException e) {
      problems.add(Input.unreadable(folder.toString(), e).getMessage());
      return List.of();
    }
  }

  private static boolean isSubjectFolder(Path entry) {
    return FileNames.name(entry).startsWith("sub-") && Files.isDirectory(entry);
  }

  private void addFile(Path file) {
    if (!Files.isRegularFile(file)) {
      problems.add(file + ": " + whyNoFile(file));
      return;
    }
    if (!seen.add(real(file.toAbsolutePath().resolveSibling("")).resolve(FileNames.name(file)))) {
      return;
    }
    try {
      Subjects.of(file, options).forEach(each -> add(file, each));
    } catch (InputException e) {
      problems.add(String.valueOf(e.getMessage()));
    }
  }

  private void add(Path file, RecordingFile found) {
    String subject = found.subject();
    String recording = found.recording();
    if (Math.max(subject.length(), recording.length()) > Limits.MAX_NAME_CHARS) {
      problems.add(
          "%s: the name has more than %d characters; shorten it"
              .formatted(file, Limits.MAX_NAME_CHARS));
      return;
    }
    Path owner = owners.putIfAbsent(List.of(subject, recording), file);
    if (owner == null) {
      files.add(found);
    } else {
      problems.add(
          "%s: left out, since %s is also recording '%s' of subject '%s'; rename one, or take the subject from the folder with --subject-pattern"
              .formatted(file, owner, recording, subject));
    }
  }

  private static String whyNoFile(Path file) {
    if (Files.exists(file)) {
      return "this is a pipe or a device; save the recording to a file first";
    }
    return Files.isSymbolicLink(file)
        ? "this link leads nowhere; in a DataLad dataset, fetch the content with 'datalad get'"
        : "there is no such file or folder; check the path";
  }

  private static Path real(Path folder) {
    try {
      return folder.toRealPath();
    } catch (IOException e) {
      return folder.toAbsolutePath();
    }
  }
}
