package dev.phaselock.dsp.groups;

import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** A marker with a duration, or an epoch, on its group's wall time. */
public record MarkedWindow(long startUs, long lengthUs, String label) {
  /** Two roundings of one instant to microseconds differ by no more than this. */
  private static final long ROUNDING_US = 2;

  long endUs() {
    return startUs + lengthUs;
  }

  boolean endsBy(long timeUs) {
    return endUs() <= timeUs + ROUNDING_US;
  }

  boolean startsBefore(long timeUs) {
    return startUs < timeUs - ROUNDING_US;
  }

  public static void save(Collection<MarkedWindow> windows, StateWriter out) {
    out.putInt(windows.size());
    for (MarkedWindow window : windows) {
      out.putLong(window.startUs);
      out.putLong(window.lengthUs);
      out.putString(window.label);
    }
  }

  public static List<MarkedWindow> restore(StateReader in) {
    List<MarkedWindow> windows = new ArrayList<>();
    for (int left = in.getInt(); left > 0; left--) {
      windows.add(new MarkedWindow(in.getLong(), in.getLong(), in.getString()));
    }
    return windows;
  }
}
