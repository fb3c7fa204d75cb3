package dev.phaselock.dsp.groups;

import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Arrays;
import java.util.List;

/**
 * One or more consecutive rows of one member on its group's grid. Nobody changes the arrays.
 *
 * @param fresh whether a break comes before the first row
 * @param phasors for each row, its channels' cosines and then their sines
 * @param amplitudeUv empty unless a measure needs it
 * @param windows the marked ones that start in these rows, or in a gap before them
 */
public record Stretch(
    long firstRow,
    int count,
    boolean fresh,
    float[] phasors,
    float[] amplitudeUv,
    boolean[] settled,
    List<MarkedWindow> windows) {

  public Stretch(
      long firstRow,
      int count,
      boolean fresh,
      float[] phasors,
      float[] amplitudeUv,
      boolean[] settled) {
    this(firstRow, count, fresh, phasors, amplitudeUv, settled, List.of());
  }

  public Stretch with(List<MarkedWindow> marked) {
    return new Stretch(firstRow, count, fresh, phasors, amplitudeUv, settled, List.copyOf(marked));
  }

  long endRow() {
    return firstRow + count;
  }

  /** The rows from this one on, after a break. */
  Stretch from(long row) {
    int skipped = (int) (row - firstRow);
    return new Stretch(
        row,
        count - skipped,
        true,
        Arrays.copyOfRange(phasors, phasors.length / count * skipped, phasors.length),
        Arrays.copyOfRange(amplitudeUv, amplitudeUv.length / count * skipped, amplitudeUv.length),
        Arrays.copyOfRange(settled, settled.length / count * skipped, settled.length),
        windows);
  }

  public void save(StateWriter out) {
    out.putLong(firstRow);
    out.putInt(count);
    out.putBoolean(fresh);
    out.putFloats(phasors);
    out.putFloats(amplitudeUv);
    out.putBooleans(settled);
    MarkedWindow.save(windows, out);
  }

  public static Stretch restore(StateReader in) {
    return new Stretch(
        in.getLong(),
        in.getInt(),
        in.getBoolean(),
        in.getFloats(),
        in.getFloats(),
        in.getBooleans(),
        in.version() == 1 ? List.of() : MarkedWindow.restore(in));
  }
}
