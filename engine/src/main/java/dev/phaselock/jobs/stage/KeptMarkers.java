package dev.phaselock.jobs.stage;

import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.schemas.Marker;
import java.util.Comparator;

/** How markers are ordered and saved wherever they are part of a recording's state. */
public final class KeptMarkers {
  public static final Comparator<Marker> BY_START =
      Comparator.comparingLong(Marker::sample)
          .thenComparingLong(Marker::length)
          .thenComparing(Marker::text);

  private KeptMarkers() {}

  public static void save(Marker marker, StateWriter out) {
    out.putLong(marker.sample());
    out.putLong(marker.length());
    out.putString(marker.text());
  }

  public static Marker restore(StateReader in) {
    return new Marker(in.getLong(), in.getLong(), in.getString());
  }
}
