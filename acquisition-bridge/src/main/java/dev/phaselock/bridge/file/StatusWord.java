package dev.phaselock.bridge.file;

import dev.phaselock.schemas.Notice;
import java.util.function.Consumer;

/**
 * Parts BioSemi's 24-bit status into its trigger lines and the amplifier's own state. Bit 16 rises
 * where a paused recording resumes, and bit 20 is high while CMS is in range. The values of any
 * other trigger channel pass unchanged.
 */
public final class StatusWord {
  /** The type of a signal that holds status words for certain. */
  public static final String TYPE = "TRIGGER (BioSemi status)";

  /** Tells the job that the signals still hold their common mode. */
  public static final Notice REFERENCE_FREE =
      new Notice("reference-free", 0, 0, "", "BioSemi records against CMS");

  /** The speed mode and the model, which do not change while the amplifier runs. */
  public static final int FIXED_BITS = 0xAE0000;

  private static final int TRIGGER_BITS = 0xFFFF;
  private static final int RESUMED = 1 << 16;
  private static final int CMS_IN_RANGE = 1 << 20;
  private static final int MARK_2 = 1 << 23;

  /** A contact that comes and goes within this time is one event. */
  private static final double JOINED_SECONDS = 0.25;

  private static final double LONGEST_EVENT_SECONDS = 10;

  private final double rateHz;
  private final Consumer<Notice> events;
  private boolean isWord;
  private boolean started;
  private boolean genuine;
  private boolean resumed;
  private int last;
  private long lowFrom = -1;
  private long lowEnd;

  /** {@code events} hears of each stretch with CMS out of range, once it has ended. */
  public StatusWord(Signal signal, double rateHz, Consumer<Notice> events) {
    this.rateHz = rateHz;
    this.events = events;
    isWord = signal.type().equals(TYPE);
  }

  /** Takes the next value, and returns that of the trigger lines. */
  public double triggers(long sample, double value) {
    int word = (int) value & 0xFFFFFF;
    if (!started && (value != 0 || isWord)) {
      started = true;
      last = word;
      genuine =
          value == Math.rint(value)
              && Math.abs(value) < 1 << 24
              && word >> 16 != 0xFF
              && (word & (CMS_IN_RANGE | MARK_2)) != 0;
      isWord |= genuine;
    }
    if (!isWord) {
      return value;
    }
    genuine &= ((word ^ last) & FIXED_BITS) == 0;
    resumed = (word & ~last & RESUMED) != 0;
    last = word;
    if (lowFrom >= 0
        && ((double) (sample - lowEnd) > JOINED_SECONDS * rateHz
            || (double) (sample - lowFrom) >= LONGEST_EVENT_SECONDS * rateHz)) {
      flush();
    }
    if (genuine && (word & CMS_IN_RANGE) == 0) {
      lowFrom = lowFrom < 0 ? sample : lowFrom;
      lowEnd = sample + 1;
    }
    return word & TRIGGER_BITS;
  }

  /** Whether the upper bits so far are an amplifier's. Other programs fill them with anything. */
  public boolean isGenuine() {
    return genuine;
  }

  /** Whether a paused recording resumes at the last value. */
  boolean hasResumed() {
    return resumed;
  }

  /** Ends a stretch that is still open. */
  public void flush() {
    if (lowFrom >= 0) {
      events.accept(
          new Notice(
              "cms",
              lowFrom,
              lowEnd - lowFrom,
              "",
              "CMS is out of range, so no channel holds EEG here"));
      lowFrom = -1;
    }
  }
}
