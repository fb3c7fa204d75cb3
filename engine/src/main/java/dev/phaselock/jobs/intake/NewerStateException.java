package dev.phaselock.jobs.intake;

/**
 * A later release wrote the state. That is no fault of one recording, so it ends the job and the
 * state is kept.
 */
final class NewerStateException extends IllegalStateException {
  private static final long serialVersionUID = 1L;

  private NewerStateException(String message) {
    super(message);
  }

  static void check(String part, int saved, int known) {
    if (saved > known) {
      throw new NewerStateException(
          "the saved state of %s has version %d; resume it with the newer Phaselock that wrote it"
              .formatted(part, saved));
    }
  }
}
