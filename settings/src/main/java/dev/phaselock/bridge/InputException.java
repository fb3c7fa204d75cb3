package dev.phaselock.bridge;

/**
 * A file, a device or a server failed. The message names the input, the place and the remedy, and
 * is all that the user sees. The exit status is 1.
 */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public InputException(String message) {
    super(message);
  }

  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
