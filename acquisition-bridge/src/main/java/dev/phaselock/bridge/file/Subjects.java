package dev.phaselock.bridge.file;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.text.ForeignText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the subjects that one file holds, under {@code --people} and {@code --stream all}. */
final class Subjects {
  private Subjects() {}

  /** Opens the file only if an option may part it. Among several, {@code --subject} chooses. */
  static List<RecordingFile> of(Path file, ReadOptions options) {
    if (ArchivedRecording.isList(file)) {
      return List.of(ArchivedRecording.of(file, options));
    }
    List<RecordingFile> all = new ArrayList<>();
    try {
      Map<String, String> streams = options.readsAllStreams() ? streams(file, options) : Map.of();
      if (streams.isEmpty()) {
        addPeople(file, options, "", all);
      }
      for (Map.Entry<String, String> stream : streams.entrySet()) {
        addPeople(file, options.withStream(stream.getValue()), stream.getKey(), all);
      }
    } catch (IOException e) {
      throw Input.unreadable(file.toString(), e);
    }
    String wanted = options.subject();
    List<RecordingFile> chosen =
        all.stream().filter(each -> wanted == null || each.subject().equals(wanted)).toList();
    if (chosen.isEmpty()) {
      throw new InputException(
          "%s: it holds the subjects %s; give --subject one of them, or leave it out"
              .formatted(file, listed(all)));
    }
    return chosen;
  }

  static String listed(List<RecordingFile> files) {
    return ForeignText.printable(
        String.join(", ", files.stream().map(RecordingFile::subject).toList()));
  }

  private static Map<String, String> streams(Path file, ReadOptions options) throws IOException {
    try (Input input = new Input(file, options)) {
      return Formats.of(input).read(input).eegStreams();
    }
  }

  private static void addPeople(
      Path file, ReadOptions options, String stream, List<RecordingFile> all) throws IOException {
    if (options.people() == null) {
      all.add(recording(file, options, stream, null));
      return;
    }
    try (Input input = new Input(file, options)) {
      List<Signal> signals =
          new BidsSidecars(input).describe(Formats.of(input).read(input).signals());
      for (String person : new People(options.people()).in(input, signals)) {
        all.add(
            recording(file, options, stream.isEmpty() ? person : stream + "-" + person, person));
      }
    }
  }

  /**
   * The A and B of one pair are not those of the next, so {@code --subject-pattern} adds the pair.
   */
  private static RecordingFile recording(
      Path file, ReadOptions options, String part, @Nullable String person) {
    String subject = part;
    if (part.isEmpty()) {
      subject = FileNames.subject(file, options);
    } else if (options.subjectPattern() != null) {
      subject = FileNames.ownSubject(file, options.subjectPattern()) + "-" + part;
    }
    return new RecordingFile(file.toString(), subject, FileNames.stem(file), options, person, null);
  }
}
