package dev.phaselock.dsp.leads;

import dev.phaselock.dsp.kernel.Scratch;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Derives leads from channels: a channel less the reference, one channel less another, or a
 * weighted sum of referenced channels.
 */
public final class Montage {
  private static final Scratch DERIVED = new Scratch();

  /** One channel of a weighted sum. */
  public record Term(int channel, double weight) {}

  /**
   * A channel less the channel {@code minus}, or less the reference if that is {@link #REFERENCE}.
   *
   * @param terms if there are any, the lead is their sum instead
   */
  public record Lead(int channel, int minus, List<Term> terms) {
    public static final int REFERENCE = -1;

    public Lead(int channel, int minus) {
      this(channel, minus, List.of());
    }

    /** The sum of at least one term. */
    public static Lead sum(List<Term> terms) {
      return new Lead(terms.get(0).channel(), REFERENCE, List.copyOf(terms));
    }

    /** The channels that make this lead, apart from the reference, with their weights. */
    public List<Term> weights() {
      if (!terms.isEmpty()) {
        return terms;
      }
      return minus == REFERENCE
          ? List.of(new Term(channel, 1))
          : List.of(new Term(channel, 1), new Term(minus, -1));
    }

    /** How much of the reference is taken off: none where the weights cancel, as in a Laplacian. */
    public double referenceWeight() {
      double sum = weights().stream().mapToDouble(Term::weight).sum();
      double size = weights().stream().mapToDouble(term -> Math.abs(term.weight())).sum();
      return Math.abs(sum) <= 1e-9 * size ? 0 : sum;
    }
  }

  /**
   * The leads and their reference.
   *
   * @param reference the channels whose mean is the reference; none for the amplifier's own
   * @param tolerant whether the mean goes on without channels that have no value. Otherwise the
   *     reference, and every lead that uses it, has none either.
   */
  public record Design(int channels, List<Lead> leads, List<Integer> reference, boolean tolerant) {}

  private record Sum(int lead, List<Term> terms, double referenceWeight) {}

  private final int[] plus;
  private final int[] minus;

  /** So many first leads are the channels of the same index, less the reference. */
  private final int inPlace;

  private final List<Sum> sums;
  private final int[] reference;
  private final boolean tolerant;

  /** The present sample. */
  private final double[] wide;

  /** The previous sample, with NaN for the channels that were not in its reference. */
  private final float[] previous;

  private final boolean[] excluded;
  private int[] members;
  private double levelUv;

  public Montage(Design design) {
    List<Lead> leads = design.leads();
    plus = leads.stream().mapToInt(Lead::channel).toArray();
    minus = leads.stream().mapToInt(Lead::minus).toArray();
    inPlace =
        (int)
            IntStream.range(0, plus.length)
                .takeWhile(i -> plus[i] == i && minus[i] == Lead.REFERENCE)
                .count();
    sums =
        IntStream.range(0, leads.size())
            .filter(i -> !leads.get(i).terms().isEmpty())
            .mapToObj(i -> new Sum(i, leads.get(i).terms(), leads.get(i).referenceWeight()))
            .toList();
    reference = design.reference().stream().mapToInt(Integer::intValue).toArray();
    members = reference;
    tolerant = design.tolerant();
    wide = new double[design.channels()];
    previous = new float[design.channels()];
    excluded = new boolean[design.channels()];
    endSegment();
  }

  /** Leaves these channels, and no others, out of the reference from the next sample. Not saved. */
  public void exclude(boolean[] channels) {
    if (!Arrays.equals(channels, excluded)) {
      System.arraycopy(channels, 0, excluded, 0, excluded.length);
      members = Arrays.stream(reference).filter(channel -> !excluded[channel]).toArray();
    }
  }

  /** The leads of the samples that follow the previous ones, lent until this thread's next call. */
  public Samples apply(Samples samples) {
    float[] in = samples.values();
    float[] out = DERIVED.atLeast(samples.count() * plus.length);
    boolean steady = samples.complete() && !hasOtherMembers();
    for (int n = 0, row = samples.offset(); n < samples.count(); n++, row += samples.leads()) {
      // Widening in a loop of its own is several times faster than within the arithmetic.
      for (int c = 0; c < wide.length; c++) {
        wide[c] = in[row + c];
      }
      double common = reference.length == 0 ? 0 : (steady ? steadyReference() : reference(in, row));
      derive(common, out, n * plus.length);
      steady = samples.complete();
    }
    if (steady && samples.count() > 0 && reference.length > 0) {
      remember(in, samples.position(samples.endSample() - 1));
    }
    boolean complete = samples.complete() && (members.length > 0 || reference.length == 0);
    return new Samples(samples.firstSample(), samples.count(), plus.length, out, 0, complete);
  }

  private void derive(double referenceUv, float[] out, int at) {
    for (int lead = 0; lead < inPlace; lead++) {
      out[at + lead] = (float) (wide[lead] - referenceUv);
    }
    for (int lead = inPlace; lead < plus.length; lead++) {
      double less = minus[lead] == Lead.REFERENCE ? referenceUv : wide[minus[lead]];
      out[at + lead] = (float) (wide[plus[lead]] - less);
    }
    for (int i = 0; i < sums.size(); i++) {
      Sum sum = sums.get(i);
      double value = sum.referenceWeight() == 0 ? 0 : -sum.referenceWeight() * referenceUv;
      for (Term term : sum.terms()) {
        value += term.weight() * wide[term.channel()];
      }
      out[at + sum.lead()] = (float) value;
    }
  }

  /** The reference while it has the same channels as in the previous sample. */
  private double steadyReference() {
    double sum = 0;
    for (int channel : members) {
      sum += wide[channel];
    }
    return sum / members.length + levelUv;
  }

  private boolean hasOtherMembers() {
    for (int channel : reference) {
      if (excluded[channel] != Float.isNaN(previous[channel])) {
        return true;
      }
    }
    return false;
  }

  /**
   * Channels differ by millivolts of offset, so the mean would jump whenever one leaves or joins
   * it, and ring in every lead. The level takes up that jump.
   */
  private double reference(float[] in, int row) {
    double sum = 0;
    int present = 0;
    boolean changed = false;
    for (int channel : reference) {
      boolean missing = excluded[channel] || Float.isNaN(in[row + channel]);
      sum += missing ? 0 : in[row + channel];
      present += missing ? 0 : 1;
      changed |= missing != Float.isNaN(previous[channel]);
    }
    if (!tolerant && present < members.length) {
      return Double.NaN;
    }
    double mean = sum / present;
    if (changed) {
      double continued = continuedMean(in, row);
      levelUv = Double.isNaN(continued) ? 0 : levelUv + continued - mean;
    }
    remember(in, row);
    return mean + levelUv;
  }

  private void remember(float[] in, int row) {
    System.arraycopy(in, row, previous, 0, previous.length);
    for (int c = 0; members.length < reference.length && c < previous.length; c++) {
      previous[c] = excluded[c] ? Float.NaN : previous[c];
    }
  }

  /** The previous mean, moved as the channels that count in both samples have moved. */
  private double continuedMean(float[] in, int row) {
    double before = 0;
    double moved = 0;
    int counted = 0;
    int staying = 0;
    for (int channel : reference) {
      if (!Float.isNaN(previous[channel])) {
        before += previous[channel];
        counted++;
        if (!excluded[channel] && !Float.isNaN(in[row + channel])) {
          moved += (double) in[row + channel] - previous[channel];
          staying++;
        }
      }
    }
    return before / counted + moved / staying;
  }

  public void endSegment() {
    Arrays.fill(previous, Float.NaN);
    levelUv = 0;
  }

  public void save(StateWriter out) {
    out.putFloats(previous);
    out.putDouble(levelUv);
  }

  public void restore(StateReader in) {
    in.getFloats(previous);
    levelUv = in.getDouble();
  }
}
