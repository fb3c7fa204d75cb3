package dev.phaselock.dsp.epochs;

import dev.phaselock.dsp.kernel.Kernels;
import dev.phaselock.dsp.locking.Pairs;
import dev.phaselock.dsp.locking.TrialPhases;
import dev.phaselock.dsp.signal.Lender;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Arrays;

/** The sums over one condition's trials at one frequency, for each latency, lead and pair. */
public final class EpochSums {
  // Both kinds of sums start with the number of trials and their unit phasors.
  private static final int TRIALS = 0;
  private static final int COS = 1;
  private static final int SIN = 2;
  private static final int AMPLITUDE = 3;
  private static final int PER_LEAD = 4;

  // With I the imaginary part of a trial's cross-spectrum: the sums of I, |I| and I², and those of
  // I·I' and |I·I'| over all two trials. The last two follow from the others, but one large trial
  // would then leave them nothing but rounding.
  private static final int IM = 3;
  private static final int IM_SIZE = 4;
  private static final int IM_SQUARE = 5;
  private static final int PRODUCT = 6;
  private static final int PRODUCT_SIZE = 7;
  private static final int PER_PAIR = 8;

  /** The mean unit phasor of each lead or pair, and the length that chance gives. NaN for none. */
  public record Locking(int[] trials, float[] length, float[] angleDeg, float[] chance) {
    /** The pairwise phase consistency of Vinck 2010: the mean cosine between all two trials. */
    public float[] consistency() {
      float[] ppc = new float[trials.length];
      for (int i = 0; i < ppc.length; i++) {
        double n = trials[i];
        ppc[i] = n < 2 ? Float.NaN : (float) ((n * length[i] * length[i] - 1) / (n - 1));
      }
      return ppc;
    }
  }

  /** For each pair, from the imaginary parts of its trials' cross-spectra, in µV² and µV⁴. */
  public record Lags(float[] wpliDebiased, float[] sum, float[] sizeSum, float[] squareSum) {}

  private final EpochDesign design;
  private final int frequency;
  private final int leads;
  private final Pairs pairs;
  private final float[] ofLeads;
  private final float[] ofPairs;
  private final Lender lender = new Lender();

  /** The frequency is an index into the design's. */
  public EpochSums(EpochDesign design, int frequency, int leads, Pairs pairs) {
    this.design = design;
    this.frequency = frequency;
    this.leads = leads;
    this.pairs = pairs;
    int latencies = design.spec().latencies().size();
    ofLeads = new float[latencies * leads * PER_LEAD];
    ofPairs = new float[latencies * pairs.count() * PER_PAIR];
  }

  /** Adds the trial wherever its window fits, and returns whether it counted anywhere. */
  public boolean add(TrialSamples trial) {
    lender.recall();
    int width = Kernels.width(leads);
    float[] base = new float[width];
    float[] values = new float[2 * width];
    double[] inverses = new double[leads];
    boolean counted = false;
    for (int latency = 0; latency < design.spec().latencies().size(); latency++) {
      if (design.fits(trial, frequency, latency)) {
        design.transform(trial, frequency, latency, base, values);
        counted |= addLeads(latency * leads * PER_LEAD, trial.usable(), values, inverses);
        int at = latency * pairs.count() * PER_PAIR;
        pairs.forEach((pair, a, b) -> addPair(at + pair * PER_PAIR, a, b, values, inverses));
      }
    }
    return counted;
  }

  /** Notes one over each lead's amplitude, or 0 if it has no phase. */
  private boolean addLeads(int first, boolean[] usable, float[] values, double[] inverses) {
    boolean counted = false;
    for (int c = 0, at = first; c < leads; c++, at += PER_LEAD) {
      double re = values[c];
      double im = values[values.length / 2 + c];
      double amplitude = Math.sqrt(re * re + im * im);
      inverses[c] = usable[c] && amplitude > 0 ? 1 / amplitude : 0;
      if (inverses[c] > 0) {
        ofLeads[at + TRIALS]++;
        ofLeads[at + COS] += (float) (re * inverses[c]);
        ofLeads[at + SIN] += (float) (im * inverses[c]);
        ofLeads[at + AMPLITUDE] += (float) amplitude;
        counted = true;
      }
    }
    return counted;
  }

  /** Products of floats are exact in doubles, so identical leads have no lag at all. */
  private void addPair(int at, int a, int b, float[] values, double[] inverses) {
    double scale = inverses[a] * inverses[b];
    if (scale == 0) {
      return;
    }
    int width = values.length / 2;
    double re = (double) values[b] * values[a] + (double) values[width + b] * values[width + a];
    double im = (double) values[width + b] * values[a] - (double) values[b] * values[width + a];
    ofPairs[at + TRIALS]++;
    ofPairs[at + COS] += (float) (re * scale);
    ofPairs[at + SIN] += (float) (im * scale);
    ofPairs[at + PRODUCT] += (float) (im * ofPairs[at + IM]);
    ofPairs[at + PRODUCT_SIZE] += (float) (Math.abs(im) * ofPairs[at + IM_SIZE]);
    ofPairs[at + IM] += (float) im;
    ofPairs[at + IM_SIZE] += (float) Math.abs(im);
    ofPairs[at + IM_SQUARE] += (float) (im * im);
  }

  /** Each lead's inter-trial phase coherence. */
  public Locking ofLeads(int latency) {
    return locking(ofLeads, latency, leads, PER_LEAD);
  }

  /** Each pair's phase-locking value across trials (Lachaux 1999), and its phase of b minus a. */
  public Locking ofPairs(int latency) {
    return locking(ofPairs, latency, pairs.count(), PER_PAIR);
  }

  private static Locking locking(float[] sums, int latency, int count, int each) {
    Locking locking =
        new Locking(new int[count], new float[count], new float[count], new float[count]);
    for (int i = 0, at = latency * count * each; i < count; i++, at += each) {
      int trials = (int) sums[at + TRIALS];
      double re = (double) sums[at + COS] / trials;
      double im = (double) sums[at + SIN] / trials;
      locking.trials()[i] = trials;
      locking.length()[i] = (float) Math.min(1, Math.sqrt(re * re + im * im));
      locking.angleDeg()[i] = SampleClock.degrees(Math.atan2(im, re));
      locking.chance()[i] = TrialPhases.chance(trials);
    }
    return locking;
  }

  /** The mean of each lead's amplitudes, whatever their phases. */
  public float[] amplitudeUv(int latency) {
    float[] means = new float[leads];
    for (int c = 0, at = latency * leads * PER_LEAD; c < leads; c++, at += PER_LEAD) {
      means[c] = ofLeads[at + AMPLITUDE] / ofLeads[at + TRIALS];
    }
    return means;
  }

  /** The debiased squared wPLI is that of Vinck 2011, and 0 where no lag is left to weigh. */
  public Lags lags(int latency) {
    int count = pairs.count();
    Lags lags = new Lags(new float[count], new float[count], new float[count], new float[count]);
    Arrays.fill(lags.wpliDebiased(), Float.NaN);
    for (int i = 0, at = latency * count * PER_PAIR; i < count; i++, at += PER_PAIR) {
      if (ofPairs[at + TRIALS] >= 2) {
        float weight = ofPairs[at + PRODUCT_SIZE];
        lags.wpliDebiased()[i] = weight == 0 ? 0 : ofPairs[at + PRODUCT] / weight;
      }
      lags.sum()[i] = ofPairs[at + IM];
      lags.sizeSum()[i] = ofPairs[at + IM_SIZE];
      lags.squareSum()[i] = ofPairs[at + IM_SQUARE];
    }
    return lags;
  }

  public void save(StateWriter out) {
    lender.lend(out, ofLeads, ofLeads.length);
    lender.lend(out, ofPairs, ofPairs.length);
  }

  public void restore(StateReader in) {
    in.getFloats(ofLeads);
    in.getFloats(ofPairs);
  }
}
