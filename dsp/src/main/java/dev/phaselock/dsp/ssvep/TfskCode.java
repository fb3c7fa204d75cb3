package dev.phaselock.dsp.ssvep;

import dev.phaselock.dsp.signal.SampleClock;
import java.time.Duration;
import java.util.List;

/**
 * Trinary frequency-shift keying (Zhao 2017). A word is its bits and then a separator, each one
 * slot long, and the flicker's phase runs on from slot to slot.
 *
 * @param carriersHz for 0, for 1 and for the separator
 * @param words for each target, as many of the characters 0 and 1
 */
public record TfskCode(List<Double> carriersHz, Duration bit, List<String> words) {
  static final int SEPARATOR = 2;

  public double bitS() {
    return SampleClock.seconds(bit);
  }

  /** The bits of a word, and its separator. */
  public int slots() {
    return words.get(0).length() + 1;
  }

  public double wordS() {
    return slots() * bitS();
  }

  /** The distance between the two closest carriers. */
  public double spacingHz() {
    List<Double> sorted = carriersHz.stream().sorted().toList();
    return Math.min(sorted.get(1) - sorted.get(0), sorted.get(2) - sorted.get(1));
  }

  /** The flicker's phase while it repeats a word, from 0 at the first word's start. */
  public double phaseRadAt(int word, double timeS) {
    double repeats = Math.floor(timeS / wordS());
    double withinS = timeS - repeats * wordS();
    double turns = 0;
    for (int slot = 0; slot < slots(); slot++) {
      double shownS = repeats * bitS() + Math.max(0, Math.min(bitS(), withinS - slot * bitS()));
      turns += carriersHz.get(carrier(word, slot)) * shownS;
    }
    return 2 * Math.PI * turns;
  }

  int carrier(int word, int slot) {
    return slot == slots() - 1 ? SEPARATOR : words.get(word).charAt(slot) - '0';
  }
}
