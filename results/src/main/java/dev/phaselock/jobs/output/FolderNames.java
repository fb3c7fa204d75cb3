package dev.phaselock.jobs.output;

import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.UUID;
import java.util.regex.Pattern;

/** Turns users' text into one path element that is safe on Linux, macOS and Windows. */
public final class FolderNames {
  static final String GROUPS = "groups";

  private static final int MAX_BYTES = 200;
  private static final String PLAIN_MARKS = " -_.+,=@#()[]&!'";

  /** Windows' devices, and what a results folder holds beside its subjects. */
  private static final Pattern RESERVED =
      Pattern.compile(
          "(con|prn|aux|nul|com\\d|lpt\\d)(\\..*)?|" + GROUPS + "|.*\\.(html|json|csv)",
          Pattern.CASE_INSENSITIVE);

  private FolderNames() {}

  /** The name itself if it is plain; otherwise with percent escapes, so that no two names meet. */
  public static String of(String name) {
    StringBuilder safe = new StringBuilder();
    int[] points = name.codePoints().toArray();
    boolean reserved = RESERVED.matcher(name).matches();
    for (int i = 0; i < points.length; i++) {
      boolean edge = i == 0 || i == points.length - 1;
      boolean plain =
          isPlain(points[i])
              && !(edge && (points[i] == '.' || points[i] == ' '))
              && !(i == 0 && reserved);
      byte[] utf8 = Character.toString(points[i]).getBytes(StandardCharsets.UTF_8);
      safe.append(
          plain
              ? Character.toString(points[i])
              : HexFormat.of().withPrefix("%").withUpperCase().formatHex(utf8));
    }
    byte[] bytes = safe.toString().getBytes(StandardCharsets.UTF_8);
    if (bytes.length <= MAX_BYTES) {
      return safe.toString();
    }
    return safe.substring(0, safe.offsetByCodePoints(0, MAX_BYTES / 5))
        + "~"
        + UUID.nameUUIDFromBytes(bytes);
  }

  /** Under an ASCII locale, such as a container's, Java can name no file with other letters. */
  private static boolean isPlain(int point) {
    if (point < 128) {
      return Character.isLetterOrDigit(point) || PLAIN_MARKS.indexOf(point) >= 0;
    }
    try {
      return Character.isLetterOrDigit(point)
          && Path.of(Character.toString(point)).getNameCount() == 1;
    } catch (InvalidPathException e) {
      return false;
    }
  }
}
