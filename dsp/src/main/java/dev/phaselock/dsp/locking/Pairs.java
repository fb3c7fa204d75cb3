package dev.phaselock.dsp.locking;

import java.util.List;

/**
 * The pairs of leads to measure.
 *
 * @param listed lead indices, two per pair; empty for every a below b, in the order (0,1), (0,2)
 *     ...
 */
public record Pairs(int leads, List<Integer> listed) {
  public static Pairs all(int leads) {
    return new Pairs(leads, List.of());
  }

  public int count() {
    return listed.isEmpty() ? leads * (leads - 1) / 2 : listed.size() / 2;
  }
}
