package dev.phaselock.dsp.quality;

import dev.phaselock.dsp.kernel.Kernels;
import dev.phaselock.dsp.signal.SampleClock;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The frames and weights of the quality check for one sampling rate. Samples are averaged into rows
 * at about 250 Hz, so that a threshold means the same at every higher rate. A window is a second of
 * rows, and a frame is a fifth of a window.
 */
public final class QualityDesign {
  static final List<Double> MAINS_HZ = List.of(50.0, 60.0);
  static final int FRAMES_PER_WINDOW = 5;

  /** A cosine and a sine for each mains frequency. */
  static final int WAVES = 4;

  private static final double ROW_RATE_HZ = 250;
  private static final int MIN_FRAME_ROWS = 8;

  /** Closer to half the rate, a frame cannot tell a wave from its alias. */
  private static final double NYQUIST_MARGIN_HZ = 2;

  private static final double PREDICTION_LAG_S = 0.02;

  final int samplesPerRow;
  final double rowRateHz;
  final int windowRows;

  /** A frame is measured on its latest rows, which overlap the frame before so no step is lost. */
  final int frameRows;

  final int predictionLag;

  /** Wave k at row n is at {@code WAVES * n + k}, and is zero where the rate cannot hold it. */
  final float[] waves;

  /**
   * Pairs of sequences. Two give the amounts of the waves, by least squares beside a line. The
   * third gives the means of the frame's halves without those waves.
   */
  final Kernels.Weights weights;

  /**
   * For each mains frequency, the rotations that refer a frame's cosine and sine to the start of
   * its window. That for a frame whose last row is the n-th of the window starts at 4n.
   */
  final List<Kernels.Weights> rotations;

  public QualityDesign(double rateHz) {
    samplesPerRow = (int) Math.max(1, Math.round(rateHz / ROW_RATE_HZ));
    rowRateHz = rateHz / samplesPerRow;
    windowRows = (int) Math.max(FRAMES_PER_WINDOW * MIN_FRAME_ROWS, Math.round(rowRateHz));
    frameRows = (windowRows + FRAMES_PER_WINDOW - 1) / FRAMES_PER_WINDOW + 1;
    predictionLag = (int) Math.max(1, Math.round(PREDICTION_LAG_S * rowRateHz));
    waves = new float[WAVES * frameRows];
    DMatrixRMaj basis = new DMatrixRMaj(frameRows, WAVES + 2);
    for (int n = 0; n < frameRows; n++) {
      for (int k = 0; k < WAVES; k++) {
        double angle = SampleClock.phaseRad(MAINS_HZ.get(k / 2), n, rowRateHz);
        waves[WAVES * n + k] =
            holds(k / 2) ? (float) (k % 2 == 0 ? Math.cos(angle) : Math.sin(angle)) : 0;
        basis.set(n, k, waves[WAVES * n + k]);
      }
      basis.set(n, WAVES, 1);
      basis.set(n, WAVES + 1, (double) n / frameRows - 0.5);
    }
    DMatrixRMaj fit = new DMatrixRMaj(WAVES + 2, frameRows);
    CommonOps_DDRM.pinv(basis, fit);
    weights = new Kernels.Weights(sequences(fit), frameRows, 1);
    rotations = MAINS_HZ.stream().map(this::rotations).toList();
  }

  private Kernels.Weights rotations(double frequencyHz) {
    float[] values = new float[4 * windowRows];
    for (int n = 0; n < windowRows; n++) {
      double angle = SampleClock.phaseRad(frequencyHz, n, rowRateHz);
      values[4 * n] = (float) Math.cos(angle);
      values[4 * n + 1] = (float) -Math.sin(angle);
      values[4 * n + 2] = (float) Math.sin(angle);
      values[4 * n + 3] = (float) Math.cos(angle);
    }
    return new Kernels.Weights(values, 2, 1);
  }

  private float[] sequences(DMatrixRMaj fit) {
    float[] sequences = new float[(WAVES + 2) * frameRows];
    for (int i = 0; i < WAVES * frameRows; i++) {
      int k = i / frameRows;
      sequences[i] = holds(k / 2) ? (float) fit.get(k, i % frameRows) : 0;
    }
    int half = (frameRows - 1) / 2;
    for (int h = 0; h < 2; h++) {
      int at = (WAVES + h) * frameRows;
      int first = frameRows - (2 - h) * half;
      for (int row = first; row < first + half; row++) {
        sequences[at + row] += 1f / half;
        for (int i = 0; i < WAVES * frameRows; i++) {
          sequences[at + i % frameRows] -= waves[WAVES * row + i / frameRows] / half * sequences[i];
        }
      }
    }
    return sequences;
  }

  /** Whether the rate can show this one of {@link #MAINS_HZ}. */
  boolean holds(int mains) {
    return MAINS_HZ.get(mains) <= rowRateHz / 2 - NYQUIST_MARGIN_HZ;
  }

  /** The share of a tone's amplitude that is left after averaging samples into rows. */
  double gain(double frequencyHz) {
    double angle = Math.PI * frequencyHz / rowRateHz;
    return Math.sin(angle) / (samplesPerRow * Math.sin(angle / samplesPerRow));
  }

  /** The first row after this one at which a frame starts. */
  long nextFrameRow(long row) {
    long window = Math.floorDiv(row, windowRows) * windowRows;
    for (int frame = 1; ; frame++) {
      long start = window + frame * windowRows / FRAMES_PER_WINDOW;
      if (start > row) {
        return start;
      }
    }
  }

  /** No frame has more samples. */
  public long frameSamples() {
    return (long) (frameRows + 1) * samplesPerRow;
  }
}
