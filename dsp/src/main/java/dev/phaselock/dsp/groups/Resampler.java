package dev.phaselock.dsp.groups;

import dev.phaselock.dsp.analytic.AnalyticDesign;
import dev.phaselock.dsp.analytic.AnalyticRows;
import dev.phaselock.dsp.signal.Complex;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;

/**
 * Moves one member's analytic signal onto its group's grid. The band's carrier is exchanged for one
 * that runs on wall time, which all members share. What remains is oversampled eight times or more,
 * so a straight line between two rows is within 0.1° of it.
 */
public final class Resampler {
  /** A larger step of the wall time is a break; a smaller one is a clock being corrected. */
  private static final long LEAP_US = 100_000;

  /** One row: the real parts and then the imaginary ones, in microvolts. */
  private record Row(long timeUs, float[] values, boolean[] settled) {}

  private final GroupDesign group;
  private final AnalyticDesign filters;
  private final int[] leads;
  private final LongUnaryOperator timeUs;
  private final Consumer<Stretch> receiver;
  private final List<Row> made = new ArrayList<>();
  private Row latest = new Row(0, new float[0], new boolean[0]);
  private boolean running;
  private boolean fresh;
  private long nextRow;

  /** The wall time up to which the segment's samples are known to reach. */
  private long coveredUs;

  /**
   * Starts before a segment.
   *
   * @param leads the recording's lead for each of the group's channels
   * @param timeUs gives a sample's wall time
   */
  public Resampler(
      GroupDesign group,
      AnalyticDesign filters,
      int[] leads,
      LongUnaryOperator timeUs,
      Consumer<Stretch> receiver) {
    this.group = group;
    this.filters = filters;
    this.leads = leads;
    this.timeUs = timeUs;
    this.receiver = receiver;
  }

  public void add(AnalyticRows rows) {
    for (int n = 0; n < rows.count(); n++) {
      Row row = onWallTime(rows, n);
      if (!running) {
        start(row, row.timeUs() - microseconds(rows.sample(n) - rows.segmentStart()));
      } else if (Math.abs(row.timeUs() - latest.timeUs() - microseconds(filters.step()))
          > LEAP_US) {
        start(row, row.timeUs());
      }
      fillUntil(row, row.timeUs() + 1);
      latest = row;
    }
    long lastSample = Math.floorDiv(rows.coveredUntil() - 1, filters.step()) * filters.step();
    coveredUs = latest.timeUs() + microseconds(rows.coveredUntil() - lastSample);
    deliver();
  }

  /** The first and the last row are held to the segment's edges. */
  public void endSegment() {
    if (running) {
      fillUntil(latest, coveredUs);
      deliver();
    }
    running = false;
  }

  private void start(Row first, long fromUs) {
    deliver();
    running = true;
    fresh = true;
    latest = first;
    nextRow = SampleClock.nextMultiple(fromUs, group.periodUs()) / group.periodUs();
  }

  private Row onWallTime(AnalyticRows rows, int n) {
    double centerHz = filters.band().centerHz();
    long wallUs = timeUs.applyAsLong(rows.sample(n));
    Complex turn =
        Complex.polar(
            1,
            SampleClock.phaseRad(centerHz, rows.sample(n), filters.rateHz())
                - SampleClock.phaseRad(centerHz, wallUs, 1e6));
    Row row = new Row(wallUs, new float[2 * leads.length], new boolean[leads.length]);
    for (int c = 0, at = n * rows.width(); c < leads.length; c++) {
      int re = 2 * at + leads[c];
      Complex value =
          new Complex(rows.phasors()[re], rows.phasors()[re + rows.width()])
              .times(rows.amplitudeUv()[at + leads[c]])
              .times(turn);
      row.values()[c] = (float) value.re();
      row.values()[leads.length + c] = (float) value.im();
      row.settled()[c] = rows.settled()[at + leads[c]];
    }
    return row;
  }

  private void fillUntil(Row next, long untilUs) {
    for (; nextRow * group.periodUs() < untilUs; nextRow++) {
      long atUs = nextRow * group.periodUs();
      long spanUs = next.timeUs() - latest.timeUs();
      float along = spanUs <= 0 ? 1 : (float) (atUs - latest.timeUs()) / (float) spanUs;
      Row row = new Row(atUs, new float[2 * leads.length], new boolean[leads.length]);
      for (int i = 0; i < row.values().length; i++) {
        row.values()[i] = latest.values()[i] + along * (next.values()[i] - latest.values()[i]);
      }
      for (int c = 0; c < leads.length; c++) {
        row.settled()[c] = latest.settled()[c] && next.settled()[c];
      }
      made.add(row);
    }
  }

  private void deliver() {
    if (made.isEmpty()) {
      return;
    }
    int channels = leads.length;
    float[] phasors = new float[2 * made.size() * channels];
    float[] amplitudeUv = new float[made.size() * channels];
    boolean[] settled = new boolean[amplitudeUv.length];
    for (int n = 0; n < made.size(); n++) {
      float[] values = made.get(n).values();
      for (int c = 0; c < channels; c++) {
        double re = values[c];
        double im = values[channels + c];
        double modulus = Math.sqrt(re * re + im * im);
        phasors[2 * n * channels + c] = (float) (re / modulus);
        phasors[(2 * n + 1) * channels + c] = (float) (im / modulus);
        amplitudeUv[n * channels + c] = (float) modulus;
      }
      System.arraycopy(made.get(n).settled(), 0, settled, n * channels, channels);
    }
    float[] wanted = group.plv().needsAmplitude() ? amplitudeUv : new float[0];
    receiver.accept(
        new Stretch(nextRow - made.size(), made.size(), fresh, phasors, wanted, settled));
    fresh = false;
    made.clear();
  }

  private long microseconds(long samples) {
    return Math.round((double) samples * 1e6 / filters.rateHz());
  }

  public void save(StateWriter out) {
    out.putBoolean(running);
    out.putBoolean(fresh);
    out.putLong(nextRow);
    out.putLong(coveredUs);
    out.putLong(latest.timeUs());
    out.putFloats(latest.values());
    out.putBooleans(latest.settled());
  }

  public void restore(StateReader in) {
    running = in.getBoolean();
    fresh = in.getBoolean();
    nextRow = in.getLong();
    coveredUs = in.getLong();
    latest = new Row(in.getLong(), in.getFloats(), in.getBooleans());
  }
}
