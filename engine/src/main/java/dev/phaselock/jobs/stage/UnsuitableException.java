package dev.phaselock.jobs.stage;

/**
 * A recording does not fit the configuration. The message becomes its {@code error} event, and the
 * other recordings go on.
 */
public final class UnsuitableException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public UnsuitableException(String message) {
    super(message);
  }
}
