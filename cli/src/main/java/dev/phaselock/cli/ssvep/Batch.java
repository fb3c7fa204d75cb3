package dev.phaselock.cli.ssvep;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.bridge.file.RecordingFiles;
import dev.phaselock.cli.console.Progress;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/** Works through recordings subject by subject. What fails is reported, and the rest goes on. */
final class Batch implements AutoCloseable {
  private final Map<String, List<RecordingFile>> subjects = new TreeMap<>();
  private final Set<String> said = new LinkedHashSet<>();
  private final Progress progress;
  private volatile String status = "Reading";
  private boolean failed;

  Batch(RecordingFiles.Found found, PrintWriter err) {
    // Sorted, so that a model does not depend on the order of the arguments.
    found.files().stream()
        .sorted(Comparator.comparing(RecordingFile::recording))
        .forEach(
            file -> subjects.computeIfAbsent(file.subject(), id -> new ArrayList<>()).add(file));
    progress = new Progress(err, () -> status);
    found.warnings().forEach(line -> say("warning: " + line));
    found.problems().forEach(this::fail);
  }

  Set<String> subjects() {
    return subjects.keySet();
  }

  void forEachSubject(BiConsumer<String, List<RecordingFile>> work) {
    int number = 0;
    for (Map.Entry<String, List<RecordingFile>> subject : subjects.entrySet()) {
      status = "Subject " + ++number + " of " + subjects.size();
      attempt(() -> work.accept(subject.getKey(), subject.getValue()));
    }
  }

  /** Names the work that follows the subjects, in the progress line. */
  void begin(String work) {
    status = work;
  }

  void attempt(Runnable work) {
    try {
      work.run();
    } catch (InputException e) {
      fail(String.valueOf(e.getMessage()));
    }
  }

  /** Says each thing once, though a file is read again for each window. */
  void say(String line) {
    if (said.add(line)) {
      progress.say(line);
    }
  }

  int exitStatus() {
    return failed ? 1 : 0;
  }

  @Override
  public void close() {
    progress.close();
  }

  private void fail(String message) {
    failed = true;
    say("phaselock: " + message);
  }
}
