package dev.phaselock.bridge.archive.internal;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The name that the files of one part of an archived recording start with.
 *
 * @param subject a BIDS label, like {@code session}
 * @param number counts a recording's parts from 1
 */
public record PartName(String subject, String session, int number) {
  private static final Pattern FILE =
      Pattern.compile("sub-(\\p{Alnum}+)_ses-(\\p{Alnum}+)_task-live_run-(\\d{4,9})_[a-z.]+");

  /** The part that a file of this name belongs to. */
  public static Optional<PartName> of(String fileName) {
    Matcher match = FILE.matcher(fileName);
    return match.matches()
        ? Optional.of(
            new PartName(match.group(1), match.group(2), Integer.parseInt(match.group(3))))
        : Optional.empty();
  }

  public PartName withNumber(int other) {
    return new PartName(subject, session, other);
  }

  /** The recording's folder within the archive, with a slash at its end. */
  public String folder() {
    return "sub-" + subject + "/ses-" + session + "/eeg/";
  }

  public String file(String ending) {
    return String.format(
        Locale.ROOT, "sub-%s_ses-%s_task-live_run-%04d_%s", subject, session, number, ending);
  }

  public String blockList() {
    return file("blocks.txt");
  }

  public String samples() {
    return file("eeg.eeg");
  }
}
