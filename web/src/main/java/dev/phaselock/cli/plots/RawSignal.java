package dev.phaselock.cli.plots;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phaselock.dsp.spectrum.Welch;
import dev.phaselock.schemas.Block;
import java.util.Arrays;

/** The last seconds of a recording's samples as they were published, and their spectra. */
public final class RawSignal {
  /** How much of the past is kept, unless that would be more than {@code MAX_VALUES}. */
  public static final int SECONDS = 10;

  private static final int MAX_VALUES = 1 << 22;
  private static final int MAX_CHANNELS = 256;
  private static final int MAX_POINTS = 80_000;
  private static final int MAX_POINTS_PER_CHANNEL = 1600;
  private static final double SPECTRUM_WINDOW_S = 2;

  /** Reaches past the second harmonic of 60 Hz mains. */
  private static final double MAX_SPECTRUM_HZ = 130;

  private final Block.Header header;
  private final int length;
  private final Welch welch;

  /** Sample n of a channel is at n modulo the length, and NaN where none has come. */
  private final float[][] rings;

  private long endSample;

  /** Starts empty, and fits blocks with this rate and these channels. */
  public RawSignal(Block.Header header) {
    this.header = header;
    int channels = Math.min(MAX_CHANNELS, header.channels().size());
    length = Math.max(4, Math.min((int) (SECONDS * header.rateHz()), MAX_VALUES / channels));
    int window = (int) Math.min(length, SPECTRUM_WINDOW_S * header.rateHz());
    welch = new Welch(Math.max(4, window - window % 2), header.rateHz());
    rings = new float[channels][length];
    Arrays.stream(rings).forEach(ring -> Arrays.fill(ring, Float.NaN));
  }

  /** Whether the block continues these samples, and not a recording that has started over. */
  public boolean fits(Block block) {
    return block.header().rateHz() == header.rateHz()
        && block.header().channels().equals(header.channels())
        && block.endSample() > endSample - 2L * length;
  }

  /** Blocks may come in any order, and more than once. */
  public void add(Block block) {
    long end = Math.max(endSample, block.endSample());
    long first = Math.max(block.firstSample(), end - length);
    int stride = header.channels().size();
    for (int c = 0; c < rings.length; c++) {
      for (long n = Math.max(endSample, end - length); n < block.firstSample(); n++) {
        rings[c][Math.floorMod(n, length)] = Float.NaN;
      }
      for (long n = first; n < block.endSample(); n++) {
        rings[c][Math.floorMod(n, length)] =
            block.samplesUv()[(int) (n - block.firstSample()) * stride + c];
      }
    }
    endSample = end;
  }

  /** Each channel's trace in microvolts, and its spectrum in decibels above 1 µV²/Hz. */
  public ObjectNode json() {
    int most = Math.min(MAX_POINTS_PER_CHANNEL, MAX_POINTS / rings.length);
    int step = (length + most - 1) / most;
    // Points are tied to the sample index, or a trace would flicker as it scrolls.
    int skipped = Math.floorMod(length - endSample, 2 * step);
    int pairs = (length - skipped) / (2 * step);
    int bins = (int) (Math.min(MAX_SPECTRUM_HZ, header.rateHz() / 2) / welch.stepHz());
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("allChannels", header.channels().size()).put("points", 2 * pairs);
    json.put("startS", (endSample - length + skipped) / header.rateHz());
    json.put("stepS", step / header.rateHz()).put("bins", bins).put("stepHz", welch.stepHz());
    ArrayNode names = json.putArray("channels");
    ArrayNode traces = json.putArray("traces");
    ArrayNode spectra = json.putArray("spectra");
    for (int c = 0; c < rings.length; c++) {
      float[] samples = inOrder(rings[c]);
      names.add(Texts.channel(header.channels().get(c)));
      traces.add(Packed.of(extremes(samples, skipped, 2 * step, pairs)));
      spectra.add(Packed.of(decibels(welch.density(samples), bins)));
    }
    return json;
  }

  private float[] inOrder(float[] ring) {
    int oldest = Math.floorMod(endSample, length);
    float[] samples = new float[length];
    System.arraycopy(ring, oldest, samples, 0, length - oldest);
    System.arraycopy(ring, 0, samples, length - oldest, oldest);
    return samples;
  }

  /**
   * The lowest and the highest sample of each stretch, in their order. Taking every n-th sample
   * would lose a pop, and show mains as a slow rhythm.
   */
  private static float[] extremes(float[] samples, int first, int stretch, int stretches) {
    float[] points = new float[2 * stretches];
    for (int i = 0; i < stretches; i++) {
      int from = first + i * stretch;
      int low = from;
      int high = from;
      for (int n = from + 1; n < from + stretch; n++) {
        low = samples[n] < samples[low] || Float.isNaN(samples[low]) ? n : low;
        high = samples[n] > samples[high] || Float.isNaN(samples[high]) ? n : high;
      }
      points[2 * i] = samples[Math.min(low, high)];
      points[2 * i + 1] = samples[Math.max(low, high)];
    }
    return points;
  }

  private static float[] decibels(double[] density, int bins) {
    float[] levels = new float[bins];
    for (int k = 0; k < bins; k++) {
      levels[k] = k < density.length ? (float) (10 * Math.log10(density[k])) : Float.NaN;
    }
    return levels;
  }
}
