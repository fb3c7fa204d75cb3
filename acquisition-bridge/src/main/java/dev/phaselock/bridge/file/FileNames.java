package dev.phaselock.bridge.file;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a path says about its recording. */
public final class FileNames {
  private static final Pattern BIDS_SUBJECT = Pattern.compile("(?:^|_)sub-([\\p{L}\\p{N}+-]+)");
  private static final Pattern BIDS_FOLDER =
      Pattern.compile("/sub-([^/]+)/(?:ses-[^/]+/)?i?eeg/[^/]+$");

  private FileNames() {}

  public static String name(Path file) {
    return Objects.toString(file.getFileName(), "");
  }

  /** The name without its extension. */
  public static String stem(Path file) {
    String name = name(file);
    int dot = name.lastIndexOf('.');
    return dot > 0 ? name.substring(0, dot) : name;
  }

  /** The extension in lower case, without its dot. */
  public static String extension(Path file) {
    String name = name(file);
    int dot = name.lastIndexOf('.');
    return dot > 0 ? name.substring(dot + 1).toLowerCase(Locale.ROOT) : "";
  }

  public static boolean isBidsEeg(Path file) {
    return stem(file).endsWith("_eeg") || stem(file).endsWith("_ieeg");
  }

  static String subject(Path file, ReadOptions options) {
    if (options.subject() != null) {
      return options.subject();
    }
    String path = file.toAbsolutePath().normalize().toString().replace(File.separatorChar, '/');
    String found = firstGroup(BIDS_SUBJECT, List.of(stem(file)));
    if (found == null) {
      found = firstGroup(BIDS_FOLDER, List.of(path));
    }
    if (found == null && options.subjectPattern() != null) {
      Pattern pattern = Pattern.compile(options.subjectPattern());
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
