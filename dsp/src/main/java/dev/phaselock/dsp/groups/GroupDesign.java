package dev.phaselock.dsp.groups;

import dev.phaselock.dsp.analytic.Band;
import dev.phaselock.dsp.locking.Measure;
import dev.phaselock.dsp.locking.PlvDesign;
import dev.phaselock.dsp.summary.SummaryDesign;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How one group is measured. Its grid has a row at every multiple of a period since 1970, and a
 * "sample" of its {@link PlvDesign} is a microsecond.
 *
 * @param waitRows how far behind the foremost member's rows another's may come
 * @param windowUs 0 if markers are the windows
 * @param pseudo whether the members did not meet, so that their trials share no time
 */
public record GroupDesign(
    MemberPairs pairs,
    PlvDesign plv,
    long windowUs,
    long hopUs,
    long waitRows,
    @Nullable SummaryDesign summary,
    boolean pseudo) {
  private static final int SECOND_US = 1_000_000;
  private static final long MAX_WAITING_VALUES = 1 << 24;

  public GroupDesign(MemberPairs pairs, PlvDesign plv, long windowUs, long hopUs, long waitRows) {
    this(pairs, plv, windowUs, hopUs, waitRows, null, false);
  }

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
        lengths.windowUs() == 0
            ? PlvDesign.forAnyWindow(pairs.pairs(), measures, band, SECOND_US, periodUs)
            : PlvDesign.forWindow(
                pairs.pairs(), measures, band, SECOND_US, periodUs, lengths.windowUs());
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

  public GroupDesign with(@Nullable SummaryDesign summarized, boolean isPseudo) {
    return new GroupDesign(pairs, plv, windowUs, hopUs, waitRows, summarized, isPseudo);
  }

  public boolean byMarkers() {
    return windowUs == 0;
  }

  /** The first row at or after a wall time. */
  long rowAt(long timeUs) {
    return -Math.floorDiv(-timeUs, periodUs());
  }

  public int periodUs() {
    return plv.step();
  }
}
