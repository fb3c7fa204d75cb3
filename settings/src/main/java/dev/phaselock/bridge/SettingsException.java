package dev.phaselock.bridge;

/**
 * An option or a configuration is wrong. The message names the place and the remedy, and is all
 * that the user sees. The exit status is 2.
 */
public final class SettingsException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public SettingsException(String message) {
    super(message);
  }
}
