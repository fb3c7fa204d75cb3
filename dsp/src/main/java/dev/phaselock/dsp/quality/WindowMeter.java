package dev.phaselock.dsp.quality;

import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Sums frames into each channel's RMS and mains over a window. */
final class WindowMeter {
  // Bounds on what other signals leak to a mains frequency through a frame's plain window.
  private static final float LEAST_MAINS_UV = 0.5f;
  private static final float LEAK_OF_FAST = 0.1f;
  private static final float LEAK_OF_RMS = 0.08f;
  private static final float LEAK_OF_MAINS = 0.1f;

  /**
   * A window's measures.
   *
   * @param dominated whether mains was found, and is larger than all else in the channel
   */
  record Levels(float[] rmsUv, float[] mainsUv, double mainsHz, boolean[] dominated) {
    void save(StateWriter out) {
      out.putFloats(rmsUv);
      out.putFloats(mainsUv);
      out.putDouble(mainsHz);
      out.putBooleans(dominated);
    }

    static Levels restore(StateReader in) {
      return new Levels(in.getFloats(), in.getFloats(), in.getDouble(), in.getBooleans());
    }
  }

  private final QualityDesign design;
  private final List<MainsMeter> mains;

  /** The mean of the window's first frame, which keeps offsets out of the sums. */
  private final float[] origin;

  private final float[] sum;
  private final float[] squares;
  private final float[] leakUv;
  private int rows;

  WindowMeter(QualityDesign design, int channels) {
    this.design = design;
    mains =
        IntStream.range(0, QualityDesign.MAINS_HZ.size())
            .filter(design::holds)
            .mapToObj(index -> new MainsMeter(design, index, channels))
            .toList();
    origin = new float[channels];
    sum = new float[channels];
    squares = new float[channels];
    leakUv = new float[channels];
  }

  void add(FrameMeter frame) {
    for (int c = 0; rows == 0 && c < sum.length; c++) {
      origin[c] = frame.mean(c);
      leakUv[c] =
          LEAST_MAINS_UV
              + LEAK_OF_FAST * frame.fast[c]
              + LEAK_OF_RMS * (float) Math.sqrt(frame.variance(c));
    }
    float weight = frame.newRows();
    for (int c = 0; c < sum.length; c++) {
      float mean = frame.mean(c) - origin[c];
      sum[c] += weight * mean;
      squares[c] += weight * (mean * mean + frame.variance(c));
    }
    rows += frame.newRows();
    // Frames that overlap, as at a segment's ends, are coherent whatever they hold.
    if (frame.newRows() >= design.frameRows - 4) {
      for (MainsMeter meter : mains) {
        meter.add(frame);
      }
    }
  }

  /** Ends the window at this sample. */
  Levels close(long sample, QualityMonitor.Listener listener) {
    float perRow = 1f / rows;
    float[] rmsUv = new float[sum.length];
    for (int c = 0; c < sum.length; c++) {
      float mean = sum[c] * perRow;
      rmsUv[c] = (float) Math.sqrt(Math.abs(squares[c] * perRow - mean * mean));
    }
    Arrays.fill(sum, 0);
    Arrays.fill(squares, 0);
    rows = 0;
    float[] largestUv = new float[sum.length];
    Arrays.fill(largestUv, mains.isEmpty() ? Float.NaN : 0);
    for (MainsMeter meter : mains) {
      meter.measure();
      for (int c = 0; c < sum.length; c++) {
        largestUv[c] = Branchless.larger(largestUv[c], meter.amplitudeUv[c]);
      }
    }
    for (int c = 0; c < sum.length; c++) {
      leakUv[c] = Branchless.larger(leakUv[c], LEAK_OF_MAINS * largestUv[c]);
    }
    MainsMeter strongest = null;
    for (MainsMeter meter : mains) {
      meter.judge(leakUv, sample, listener);
      if (meter.announcedUv() > (strongest == null ? 0 : strongest.announcedUv())) {
        strongest = meter;
      }
    }
    boolean[] dominated = new boolean[sum.length];
    if (strongest == null) {
      return new Levels(rmsUv, largestUv, 0, dominated);
    }
    float[] mainsUv = strongest.amplitudeUv.clone();
    for (int c = 0; c < sum.length; c++) {
      dominated[c] = strongest.has(c) && mainsUv[c] * mainsUv[c] > 2 * rmsUv[c] * rmsUv[c];
    }
    return new Levels(rmsUv, mainsUv, strongest.frequencyHz, dominated);
  }

  /** Whether the present window has a frame. */
  boolean isOpen() {
    return rows > 0;
  }

  void save(StateWriter out) {
    out.putFloats(origin);
    out.putFloats(sum);
    out.putFloats(squares);
    out.putFloats(leakUv);
    out.putInt(rows);
    mains.forEach(meter -> meter.save(out));
  }

  void restore(StateReader in) {
    in.getFloats(origin);
    in.getFloats(sum);
    in.getFloats(squares);
    in.getFloats(leakUv);
    rows = in.getInt();
    mains.forEach(meter -> meter.restore(in));
  }
}
