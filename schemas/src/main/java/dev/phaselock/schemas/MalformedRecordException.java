package dev.phaselock.schemas;

/** A record cannot be decoded, or breaks a stated limit. The message is the reason. */
public final class MalformedRecordException extends Exception {
  private static final long serialVersionUID = 1L;

  public MalformedRecordException(String reason) {
    super(reason);
  }
}
