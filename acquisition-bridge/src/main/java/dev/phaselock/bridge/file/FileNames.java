package dev.phaselock.bridge.file;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a path says about its recording. */
public final class FileNames {
  private static final Pattern BIDS_SUBJECT = Pattern.compile("(?:^|_)sub-([\\p{L}\\p{N}+-]+)");
  private static final Pattern BIDS_FOLDER =
      Pattern.compile("/sub-([^/]+)/(?:ses-[^/]+/)?i?eeg/[^/]+$");

  private static final Pattern GZIP_ENDING = Pattern.compile("(?i)(?<=.)\\.gz$");

  private FileNames() {}

  public static String name(Path file) {
    return Objects.toString(file.getFileName(), "");
  }

  private static String unpackedName(Path file) {
    return GZIP_ENDING.matcher(name(file)).replaceFirst("");
  }

  /** The name without its extension, and without a further .gz. */
  public static String stem(Path file) {
    String name = unpackedName(file);
    int dot = name.lastIndexOf('.');
    return dot > 0 ? name.substring(0, dot) : name;
  }

  /** The extension in lower case, without its dot. That of a.edf.gz is edf. */
  public static String extension(Path file) {
    String name = unpackedName(file);
    int dot = name.lastIndexOf('.');
    return dot > 0 ? name.substring(dot + 1).toLowerCase(Locale.ROOT) : "";
  }

  /** The file of the same name with another extension, in lower or upper case. */
  public static Optional<Path> sibling(Path file, String extension) {
    return Stream.of(extension, extension.toUpperCase(Locale.ROOT))
        .map(each -> file.resolveSibling(stem(file) + "." + each))
        .filter(Files::isRegularFile)
        .findFirst();
  }

  /**
   * The file that a header names. It is sought only beside the header, so a header cannot have some
   * other file published. If it is not there, the files were probably renamed together.
   */
  public static Optional<Path> companion(Input input, String stated, String extension)
      throws IOException {
    String name =
        stated
            .substring(Math.max(stated.lastIndexOf('/'), stated.lastIndexOf('\\')) + 1)
            .replace("$b", stem(input.path()));
    Optional<Path> renamed = sibling(input.path(), extension);
    if (renamed.isPresent() && name(renamed.get()).equalsIgnoreCase(name)) {
      return renamed;
    }
    Optional<Path> named;
    try (Stream<Path> files = Files.list(input.path().toAbsolutePath().resolveSibling(""))) {
      named =
          files
              .filter(file -> name(file).equalsIgnoreCase(name) && Files.isRegularFile(file))
              .max(Comparator.comparing(file -> name(file).equals(name)));
    }
    if (renamed.isPresent()) {
      input.warn(
          "its header names %s, %s"
              .formatted(
                  name,
                  named.isPresent()
                      ? "which is read, although there is also " + name(renamed.get())
                      : "which is missing, so " + name(renamed.get()) + " is read"));
    }
    return named.or(() -> renamed);
  }

  static boolean isBidsEeg(Path file) {
    return stem(file).endsWith("_eeg") || stem(file).endsWith("_ieeg");
  }

  static String subject(Path file, ReadOptions options) {
    return options.subject() != null
        ? options.subject()
        : ownSubject(file, options.subjectPattern());
  }

  static String ownSubject(Path file, @Nullable String subjectPattern) {
    String path = file.toAbsolutePath().normalize().toString().replace(File.separatorChar, '/');
    String found = firstGroup(BIDS_SUBJECT, List.of(stem(file)));
    if (found == null) {
      found = firstGroup(BIDS_FOLDER, List.of(path));
    }
    if (found == null && subjectPattern != null) {
      Pattern pattern = Pattern.compile(subjectPattern);
      found = firstGroup(pattern, List.of(stem(file), name(file), path));
    }
    return found == null ? stem(file) : found;
  }

  private static @Nullable String firstGroup(Pattern pattern, List<String> texts) {
    for (String text : texts) {
      Matcher match = pattern.matcher(text);
      if (match.find() && match.group(1) != null && !match.group(1).isEmpty()) {
        return match.group(1);
      }
    }
    return null;
  }
}
