package dev.phaselock.dsp.groups;

import dev.phaselock.dsp.analytic.Band;
import dev.phaselock.dsp.locking.Measure;
import dev.phaselock.dsp.locking.PlvDesign;
import java.util.Set;

/**
 * How one group is measured. Its grid has a row at every multiple of a period since 1970, and a
 * "sample" of its {@link PlvDesign} is a microsecond.
 *
 * @param waitRows how far behind the foremost member's rows another's may come
 */
public record GroupDesign(
    MemberPairs pairs, PlvDesign plv, long windowUs, long hopUs, long waitRows) {
  private static final int SECOND_US = 1_000_000;
  private static final long MAX_WAITING_VALUES = 1 << 24;

  /** Lengths in microseconds. */
  public record Lengths(long windowUs, long hopUs, long waitUs) {}

  /** Throws {@link IllegalArgumentException} with the reason if the group is beyond a limit. */
  public static GroupDesign of(
      MemberPairs pairs, Set<Measure> measures, Band band, Lengths lengths) {
    PlvDesign.requirePairs(pairs.count());
    int periodUs = periodUs(band);
    if (lengths.hopUs() < Math.min(periodUs, 1000)) {
      throw new IllegalArgumentException("the hop is shorter than a millisecond; lengthen it");
    }
    long waitRows = lengths.waitUs() / periodUs + 2;
    if (waitRows > MAX_WAITING_VALUES / pairs.members() / pairs.channels()) {
      throw new IllegalArgumentException(
          "waiting for a late member takes more than the limit of "
              + MAX_WAITING_VALUES
              + " analytic values; lower max-skew, or name fewer channels");
    }
    PlvDesign plv =
        PlvDesign.forWindow(pairs.pairs(), measures, band, SECOND_US, periodUs, lengths.windowUs());
    return new GroupDesign(pairs, plv, lengths.windowUs(), lengths.hopUs(), waitRows);
  }

  /** At least 16 rows for a cycle of the stop edge, and a row at each whole second. */
  private static int periodUs(Band band) {
    int periodUs = (int) Math.max(1, Math.min(SECOND_US, SECOND_US / (16 * band.stopHz())));
    while (SECOND_US % periodUs != 0) {
      periodUs--;
    }
    return periodUs;
  }

  public int periodUs() {
    return plv.step();
  }
}
