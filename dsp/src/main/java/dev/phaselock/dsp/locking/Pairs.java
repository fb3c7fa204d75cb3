package dev.phaselock.dsp.locking;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;

/** The pairs of leads to measure. */
public final class Pairs {
  /** Takes each pair with its place in the results. */
  public interface Visitor {
    void visit(int pair, int a, int b);
  }

  /** The listed pairs that share their first lead, which one pass over the rows can serve. */
  record Fan(int a, int[] pairs, int[] partners, int lowestPartner) {}

  private final int leads;
  private final List<Integer> listed;
  private final List<Fan> fans = new ArrayList<>();

  /**
   * Names the pairs among so many leads.
   *
   * @param listed lead indices, two per pair; empty for every a below b, in the order (0,1), (0,2)
   *     ...
   */
  public Pairs(int leads, List<Integer> listed) {
    this.leads = leads;
    this.listed = listed;
    TreeMap<Integer, List<Integer>> byFirst = new TreeMap<>();
    for (int pair = 0; pair < listed.size() / 2; pair++) {
      byFirst.computeIfAbsent(listed.get(2 * pair), a -> new ArrayList<>()).add(pair);
    }
    byFirst.forEach((a, pairs) -> fans.add(fan(a, pairs)));
  }

  private Fan fan(int a, List<Integer> pairs) {
    int[] partners = pairs.stream().mapToInt(pair -> listed.get(2 * pair + 1)).toArray();
    return new Fan(
        a,
        pairs.stream().mapToInt(Integer::intValue).toArray(),
        partners,
        Arrays.stream(partners).min().orElseThrow());
  }

  public int leads() {
    return leads;
  }

  public List<Integer> listed() {
    return listed;
  }

  public int count() {
    return listed.isEmpty() ? leads * (leads - 1) / 2 : listed.size() / 2;
  }

  public void forEach(Visitor visitor) {
    for (int pair = 0; pair < listed.size() / 2; pair++) {
      visitor.visit(pair, listed.get(2 * pair), listed.get(2 * pair + 1));
    }
    for (int a = 0, pair = 0; listed.isEmpty() && a < leads; a++) {
      for (int b = a + 1; b < leads; b++) {
        visitor.visit(pair++, a, b);
      }
    }
  }

  List<Fan> fans() {
    return fans;
  }
}
