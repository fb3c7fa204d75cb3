package dev.phaselock.cli.causal;

import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.schemas.avro.CausalPhase;
import dev.phaselock.schemas.avro.TriggerHit;

/** How well one lead's phase and triggers met the truth. A figure without any case is NaN. */
public final class LeadScore {
  /** Sums over signed errors. */
  private static final class Errors {
    private long count;
    private long within;
    private double absoluteDeg;
    private double cosine;
    private double sine;

    void add(double errorDeg, double limitDeg) {
      if (!Double.isNaN(errorDeg)) {
        count++;
        within += Math.abs(errorDeg) <= limitDeg ? 1 : 0;
        absoluteDeg += Math.abs(errorDeg);
        cosine += Math.cos(Math.toRadians(errorDeg));
        sine += Math.sin(Math.toRadians(errorDeg));
      }
    }

    void add(Errors other) {
      count += other.count;
      within += other.within;
      absoluteDeg += other.absoluteDeg;
      cosine += other.cosine;
      sine += other.sine;
    }

    double biasDeg() {
      return count == 0 ? Double.NaN : Math.toDegrees(Math.atan2(sine, cosine));
    }
  }

  private final Errors phases = new Errors();
  private final Errors hits = new Errors();
  private long rows;
  private long settledRows;
  private long rhythmRows;
  private long triggers;
  private double seconds;

  void addSeconds(double more) {
    seconds += more;
  }

  void addRow(CausalPhase row, int lead) {
    rows++;
    settledRows += row.getSettled().get(lead) ? 1 : 0;
    rhythmRows += row.getRhythm().get(lead) ? 1 : 0;
  }

  /** Only settled rows are scored, since the others do not claim to be right. */
  void addTruth(CausalPhase row, int lead, double truthRad) {
    if (row.getSettled().get(lead)) {
      phases.add(
          SampleClock.wrapped(row.getPhaseDeg().get(lead) - Math.toDegrees(truthRad)),
          row.getErrorDeg().get(lead));
    }
  }

  void addHit(TriggerHit hit, double maxErrorDeg) {
    triggers++;
    hits.add(SampleClock.wrapped(hit.getPhaseDeg() - hit.getTargetDeg()), maxErrorDeg);
  }

  /** Pools another recording into this score. */
  public void add(LeadScore other) {
    phases.add(other.phases);
    hits.add(other.hits);
    rows += other.rows;
    settledRows += other.settledRows;
    rhythmRows += other.rhythmRows;
    triggers += other.triggers;
    seconds += other.seconds;
  }

  public double seconds() {
    return seconds;
  }

  public double settledShare() {
    return (double) settledRows / (double) rows;
  }

  public double rhythmShare() {
    return (double) rhythmRows / (double) rows;
  }

  public double meanErrorDeg() {
    return phases.absoluteDeg / (double) phases.count;
  }

  public double biasDeg() {
    return phases.biasDeg();
  }

  /** The share of errors within their own interval, which should be 0.9. */
  public double coverage() {
    return (double) phases.within / (double) phases.count;
  }

  public long triggers() {
    return triggers;
  }

  public double triggersPerMinute() {
    return 60 * (double) triggers / seconds;
  }

  /** The share of triggers that landed within {@code max-error} of the chosen phase. */
  public double hitShare() {
    return (double) hits.within / (double) hits.count;
  }

  public double meanMissDeg() {
    return hits.absoluteDeg / (double) hits.count;
  }

  public double missBiasDeg() {
    return hits.biasDeg();
  }
}
