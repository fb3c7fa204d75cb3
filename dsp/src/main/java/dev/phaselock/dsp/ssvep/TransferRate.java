package dev.phaselock.dsp.ssvep;

/** Wolpaw's information transfer rate. */
public final class TransferRate {
  private TransferRate() {}

  /** Zero at or below chance, where the formula would rise again. */
  public static double bitsPerMinute(int targets, double accuracy, double secondsPerChoice) {
    if (accuracy <= 1.0 / targets) {
      return 0;
    }
    double wrong = 1 - accuracy;
    double nats = Math.log(targets) + accuracy * Math.log(accuracy);
    if (wrong > 0) {
      nats += wrong * Math.log(wrong / (targets - 1));
    }
    return nats / Math.log(2) * 60 / secondsPerChoice;
  }
}
