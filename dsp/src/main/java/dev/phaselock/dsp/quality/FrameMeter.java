package dev.phaselock.dsp.quality;

import static dev.phaselock.dsp.quality.QualityDesign.WAVES;

import dev.phaselock.dsp.kernel.Kernels;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Arrays;

/**
 * Collects samples into frames, and measures each channel of the latest frame without its offset
 * and without mains. Nothing recurs from frame to frame, so neither a start nor a jump rings. Every
 * measure is in microvolts, and is NaN for a channel that lacks a value.
 */
final class FrameMeter {
  final int channels;
  final int width;

  /** The RMS of the steps between rows, over √2: the RMS itself for white noise. */
  final float[] fast;

  /** The largest step between rows. */
  final float[] jump;

  /**
   * How far a 100 ms mean lies from the line through those a frame before and after it. That is
   * blind to drift, and nearly so to alpha. It is centred on the previous frame, and has a sign.
   */
  final float[] swing;

  /** The RMS about the frame's trend. */
  final float[] size;

  /** The peak value of the mains, with whatever else lies near it. */
  final float[] hum;

  /** Rows of {@link #width}: the amounts of the waves, and the means of the halves. */
  final float[] sums;

  /** Rows of {@link #width}, as {@link Kernels#residualMoments} writes them. */
  private final float[] moments;

  private final QualityDesign design;
  private final float[] rows;
  private final float[] base;
  private final float[] rowSum;
  private final float[] addend;

  /** The means of the halves of the two frames before, the older frame first. */
  private final float[] earlier;

  private int filled;
  private long nextRow;
  private long endRow;
  private long previousEndRow;
  private long previousAdvance;

  FrameMeter(QualityDesign design, int channels) {
    this.design = design;
    this.channels = channels;
    width = Kernels.width(channels);
    fast = new float[channels];
    jump = new float[channels];
    swing = new float[channels];
    size = new float[channels];
    hum = new float[channels];
    sums = new float[(WAVES + 2) * width];
    moments = new float[5 * width];
    rows = new float[2 * design.frameRows * width];
    base = new float[width];
    rowSum = new float[channels];
    addend = new float[channels];
    earlier = new float[4 * width];
  }

  /** Starts a segment. Its first frame ends as soon as it has enough rows. */
  void start(long sample) {
    nextRow = SampleClock.nextMultiple(sample, design.samplesPerRow) / design.samplesPerRow;
    endRow = nextRow + design.frameRows;
    previousEndRow = nextRow;
    previousAdvance = design.frameRows;
    filled = 0;
    Arrays.fill(rowSum, 0);
    Arrays.fill(earlier, Float.NaN);
  }

  /** The sample at which the present frame ends. */
  long frameEnd() {
    return endRow * design.samplesPerRow;
  }

  /** Whether a frame that ends here, before its time, would hold anything new. */
  boolean canMeasure() {
    return filled >= design.frameRows && nextRow > previousEndRow;
  }

  /** Takes samples that end no later than {@link #frameEnd}. */
  void add(Samples samples) {
    if (design.samplesPerRow > 1) {
      average(samples);
      return;
    }
    if (channels == width) {
      System.arraycopy(
          samples.values(), samples.offset(), rows, filled * width, samples.count() * width);
    } else {
      for (int n = 0; n < samples.count(); n++) {
        System.arraycopy(
            samples.values(),
            samples.offset() + n * channels,
            rows,
            (filled + n) * width,
            channels);
      }
    }
    filled += samples.count();
    nextRow += samples.count();
  }

  private void average(Samples samples) {
    int perRow = design.samplesPerRow;
    for (long n = Math.max(samples.firstSample(), nextRow * perRow); n < samples.endSample(); n++) {
      // The compiler vectorises a loop only if its arrays share one index.
      System.arraycopy(samples.values(), samples.position(n), addend, 0, channels);
      for (int c = 0; c < channels; c++) {
        rowSum[c] += addend[c];
      }
      if (n + 1 == (nextRow + 1) * perRow) {
        for (int c = 0; c < channels; c++) {
          rowSum[c] /= perRow;
        }
        System.arraycopy(rowSum, 0, rows, filled++ * width, channels);
        Arrays.fill(rowSum, 0);
        nextRow++;
      }
    }
  }

  /** Measures the latest rows, and starts the next frame. */
  void measure() {
    int count = design.frameRows;
    System.arraycopy(rows, (filled - count) * width, rows, 0, count * width);
    filled = count;
    System.arraycopy(rows, 0, base, 0, width);
    Arrays.fill(sums, 0);
    for (int k = 0; k < WAVES + 2; k += 2) {
      Kernels.BEST.addWeighted(design.weights, k * count, rows, 0, count, 0, base, sums, k * width);
    }
    Kernels.BEST.residualMoments(design.waves, sums, rows, 0, count, width, moments);
    long advance = nextRow - previousEndRow;
    measureSizes();
    measureSwings((float) advance / (float) (advance + previousAdvance));
    previousAdvance = advance;
    previousEndRow = nextRow;
    endRow = design.nextFrameRow(nextRow);
  }

  private void measureSizes() {
    float perStep = 0.5f / (design.frameRows - 1);
    for (int c = 0; c < channels; c++) {
      // The halves of a line differ by half its rise, and its variance is the rise squared over 12.
      float trend = sums[(WAVES + 1) * width + c] - sums[WAVES * width + c];
      float mains = 0;
      for (int k = 0; k < WAVES; k++) {
        mains += sums[k * width + c] * sums[k * width + c];
      }
      fast[c] = (float) Math.sqrt(moments[2 * width + c] * perStep);
      jump[c] = (float) Math.sqrt(moments[3 * width + c]);
      size[c] = (float) Math.sqrt(Math.abs(variance(c) - trend * trend * (1f / 3)));
      hum[c] = (float) Math.sqrt(mains);
    }
  }

  /** Frames differ in length, so the line is weighted by where the middle one lies. */
  private void measureSwings(float olderShare) {
    for (int c = 0; c < channels; c++) {
      float first = swing(c, base[c] + sums[WAVES * width + c], olderShare);
      float second = swing(width + c, base[c] + sums[(WAVES + 1) * width + c], olderShare);
      swing[c] = Math.abs(first) > Math.abs(second) ? first : second;
    }
  }

  private float swing(int at, float latest, float olderShare) {
    float older = earlier[at];
    float middle = earlier[2 * width + at];
    earlier[at] = middle;
    earlier[2 * width + at] = latest;
    return middle - latest - olderShare * (older - latest);
  }

  /** The measured frame's mean. */
  float mean(int channel) {
    return base[channel] + moments[channel] / design.frameRows;
  }

  float variance(int channel) {
    float perRow = 1f / design.frameRows;
    float mean = moments[channel] * perRow;
    return Math.abs(moments[width + channel] * perRow - mean * mean);
  }

  /** How many of the measured rows equal the row before. */
  float repeats(int channel) {
    return moments[4 * width + channel];
  }

  /** A value of the measured frame, as it came. */
  float value(int row, int channel) {
    return rows[row * width + channel];
  }

  /** The step to this row of the measured frame, without mains. */
  float step(int row, int channel) {
    float step = value(row, channel) - value(row - 1, channel);
    for (int k = 0; k < WAVES; k++) {
      step -=
          sums[k * width + channel]
              * (design.waves[WAVES * row + k] - design.waves[WAVES * (row - 1) + k]);
    }
    return step;
  }

  /** The index of the measured frame's first row. */
  long firstRow() {
    return previousEndRow - design.frameRows;
  }

  /** How many rows of the measured frame the one before did not have. */
  int newRows() {
    return (int) previousAdvance;
  }

  void save(StateWriter out) {
    out.putLongs(new long[] {nextRow, endRow, previousEndRow, previousAdvance});
    out.putInt(filled);
    out.putFloats(rows, filled * width);
    out.putFloats(rowSum);
    out.putFloats(earlier);
  }

  void restore(StateReader in) {
    long[] positions = in.getLongs();
    nextRow = positions[0];
    endRow = positions[1];
    previousEndRow = positions[2];
    previousAdvance = positions[3];
    filled = in.getInt();
    in.getFloats(rows);
    in.getFloats(rowSum);
    in.getFloats(earlier);
  }
}
