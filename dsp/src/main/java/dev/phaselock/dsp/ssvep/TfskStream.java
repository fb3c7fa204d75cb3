package dev.phaselock.dsp.ssvep;

import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Arrays;
import java.util.function.ObjLongConsumer;

/**
 * Finds TFSK words in a stream without markers. Ten times a bit, it reads the word that would end
 * there, and reports it half a bit later if no neighbouring reading is clearer.
 */
public final class TfskStream {
  private static final int HOPS = TfskReader.HOPS_PER_BIT;
  private static final int HOPS_AHEAD = HOPS / 2;
  private static final int KEPT = HOPS + HOPS_AHEAD + 1;

  /** A best reading this close to a segment's edge may belong to a word that the edge has cut. */
  private static final int EDGE_HOPS = 2;

  private static final int MOST_VALUES = 1 << 22;

  private final double hopSamples;
  private final double wordSamples;
  private final double windowS;
  private final int slots;
  private final float[][] lastBit;
  private final TfskReader reader;
  private final ObjLongConsumer<Choice> receiver;

  /** The clarity of the latest readings, with hop i at i modulo the length. */
  private double[] clarities = new double[KEPT];

  private int heldSamples;
  private long heldHops;
  private long lastHop;

  /**
   * Throws {@link IllegalArgumentException} with the reason if the code does not fit the rate.
   *
   * @param receiver takes each word, and the sample at which the EEG began to follow it
   */
  public TfskStream(TfskCode code, double rateHz, int leads, ObjLongConsumer<Choice> receiver) {
    long bitSamples = Math.round(code.bitS() * rateHz);
    if (bitSamples < HOPS || bitSamples * (leads + 18) > MOST_VALUES) {
      throw new IllegalArgumentException(
          bitSamples < HOPS
              ? "a bit needs at least 10 samples"
              : "a bit holds too many values; name fewer channels");
    }
    this.receiver = receiver;
    hopSamples = code.bitS() * rateHz / HOPS;
    wordSamples = code.wordS() * rateHz;
    windowS = Math.ceil(wordSamples + HOPS_AHEAD * hopSamples) / rateHz;
    slots = code.slots();
    lastBit = new float[leads][(int) bitSamples];
    reader = new TfskReader(code, rateHz, leads, KEPT);
  }

  /** How far a word's start may lie behind the newest sample when it is reported. */
  public long reachSamples() {
    return (long) (wordSamples + KEPT * hopSamples);
  }

  public void add(Samples samples) {
    int length = lastBit[0].length;
    for (long n = samples.firstSample(); n < samples.endSample(); n++) {
      int slot = Math.floorMod(n, length);
      for (int lead = 0; lead < lastBit.length; lead++) {
        lastBit[lead][slot] = samples.values()[samples.position(n) + lead];
      }
      heldSamples = Math.min(heldSamples + 1, length);
      long hop = Math.round((double) (n + 1) / hopSamples);
      if (heldSamples == length && Math.round((double) hop * hopSamples) == n + 1) {
        advance(hop, slot + 1);
      }
    }
  }

  public void endSegment() {
    for (int ago = HOPS_AHEAD - 1; ago >= 0; ago--) {
      report(ago);
    }
    heldSamples = 0;
    heldHops = 0;
  }

  public void save(StateWriter out) {
    out.putInt(heldSamples);
    out.putLong(heldHops);
    out.putLong(lastHop);
    out.putDoubles(clarities);
    Arrays.stream(lastBit).forEach(out::putFloats);
    reader.save(out);
  }

  public void restore(StateReader in) {
    heldSamples = in.getInt();
    heldHops = in.getLong();
    lastHop = in.getLong();
    clarities = in.getDoubles();
    Arrays.stream(lastBit).forEach(in::getFloats);
    reader.restore(in);
  }

  private void advance(long hop, int oldest) {
    int length = lastBit[0].length;
    lastHop = hop;
    reader.measure(
        heldHops,
        Signals.matrix(
            lastBit.length, c -> Signals.of(length, n -> lastBit[c][(oldest + n) % length])));
    heldHops++;
    if (readings() > 0) {
      clarities[Math.floorMod(hop, KEPT)] = reader.read(heldHops - 1).clarity();
      report(HOPS_AHEAD);
    }
  }

  /** How many whole words' worth of hops this segment has had. */
  private long readings() {
    return heldHops - (long) (slots - 1) * HOPS;
  }

  private void report(int ago) {
    if (ago >= readings() || !isPeak(ago)) {
      return;
    }
    TfskReader.Reading reading = reader.read(heldHops - 1 - ago);
    boolean atEdge = ago < EDGE_HOPS || readings() - ago <= EDGE_HOPS;
    if (reading.isFramed() || !atEdge) {
      long start = Math.round((double) (lastHop - ago) * hopSamples - wordSamples);
      reading.word().ifPresent(word -> receiver.accept(timed(word), start));
    }
  }

  private Choice timed(Choice word) {
    return new Choice(word.target(), word.score(), word.margin(), Double.NaN, windowS);
  }

  private boolean isPeak(int ago) {
    double clarity = clarities[Math.floorMod(lastHop - ago, KEPT)];
    for (int other = 0; other <= ago + HOPS && other < readings(); other++) {
      double rival = clarities[Math.floorMod(lastHop - other, KEPT)];
      if (rival > clarity || (rival == clarity && other > ago)) {
        return false;
      }
    }
    return clarity > 0;
  }
}
