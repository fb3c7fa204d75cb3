package dev.phaselock.jobs.stage;

import java.util.List;
import java.util.Optional;

/** A parsed section of the configuration. It holds nothing of any one recording. */
public interface Feature {
  /**
   * Starts this feature for one recording. It is called again before every restore, so a design
   * that is costly to compute should be cached.
   *
   * @throws UnsuitableException if the recording does not fit the settings
   */
  Stage open(Layout layout, Output output);

  /**
   * The version of what its stages save. Raise it when their layout changes, and read the earlier
   * ones by {@code StateReader.version()}.
   */
  default int stateVersion() {
    return 1;
  }

  /**
   * Whether its results wait for seconds of later samples anyway. Under {@code reference: average}
   * its samples are then held back while a channel is in doubt, so that a noisy channel is out of
   * the average from its onset.
   */
  default boolean looksAhead() {
    return false;
  }

  /**
   * All that shapes one subject's stage, as text. The stage resumes only while that stays the same.
   * Empty if the feature does nothing for this subject.
   *
   * @param section the whole section, in a spelling that is the same for the same meaning
   */
  default Optional<String> settingsOf(String subject, String section) {
    return Optional.of(section);
  }

  /** What the user should know when the job starts, such as a delay, in whole sentences. */
  default List<String> notes() {
    return List.of();
  }
}
