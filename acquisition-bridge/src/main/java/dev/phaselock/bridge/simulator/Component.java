package dev.phaselock.bridge.simulator;

import dev.phaselock.schemas.Marker;
import java.util.List;

/**
 * One part of a simulated signal. It keeps no state: what it adds to a sample depends only on the
 * timebase, the sample's index and the channel.
 */
@FunctionalInterface
public interface Component {
  /** Adds its share to {@code channelsUv[c][n]}: channel c of sample {@code firstSample + n}. */
  void addTo(double[][] channelsUv, long firstSample, Timebase timebase);

  /** Its markers with an onset in [{@code fromSample}, {@code toSample}). */
  default List<Marker> markers(long fromSample, long toSample, Timebase timebase) {
    return List.of();
  }
}
