package dev.phaselock.jobs.stage;

/** Words a fault in the arithmetic for its {@code error} event. */
public final class Faults {
  private Faults() {}

  /** The fault, and where it arose if that is known. */
  public static String describe(RuntimeException fault) {
    StackTraceElement[] trace = fault.getStackTrace();
    return trace.length == 0 ? fault.toString() : fault + " at " + trace[0];
  }
}
