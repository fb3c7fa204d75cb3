package dev.phaselock.cli.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.stream.Stream;

/** How many of one family's pairs are above chance, and their means, for each measure. */
final class Verdict {
  private final List<SummaryRow.Measure> measures;
  private final List<Tally> tallies;
  private long windows;

  private static final class Tally {
    private int pairs;
    private int tested;
    private int found;
    private int surrogates;
    private double sum;
    private double surrogateSum;
  }

  Verdict(List<SummaryRow.Measure> measures) {
    this.measures = measures;
    tallies = Stream.generate(Tally::new).limit(measures.size()).toList();
  }

  void count(long pairWindows) {
    windows = Math.max(windows, pairWindows);
  }

  /** Adds one pair's figures for the m-th measure, of which any may be NaN. */
  void add(int m, double value, double surrogate, double found) {
    Tally tally = tallies.get(m);
    if (!Double.isNaN(value)) {
      tally.pairs++;
      tally.sum += value;
    }
    if (!Double.isNaN(surrogate)) {
      tally.surrogates++;
      tally.surrogateSum += surrogate;
    }
    tally.tested += Double.isNaN(found) ? 0 : 1;
    tally.found += found == 1 ? 1 : 0;
  }

  /**
   * The most windows of any pair, and each measure's {@code [pairs, tested, found, mean,
   * surrogate]}.
   */
  ObjectNode json() {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("windows", windows);
    ObjectNode byMeasure = json.putObject("tallies");
    for (int m = 0; m < tallies.size(); m++) {
      Tally tally = tallies.get(m);
      ArrayNode figures = byMeasure.putArray(measures.get(m).name());
      figures.add(tally.pairs).add(tally.tested).add(tally.found);
      figures.add(rounded(tally.sum / tally.pairs));
      figures.add(rounded(tally.surrogateSum / tally.surrogates));
    }
    return json;
  }

  private static double rounded(double value) {
    return Math.rint(value * 1e4) / 1e4;
  }
}
