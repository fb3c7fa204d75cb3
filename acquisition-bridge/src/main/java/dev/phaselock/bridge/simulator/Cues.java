package dev.phaselock.bridge.simulator;

import dev.phaselock.schemas.Marker;
import java.util.ArrayList;
import java.util.List;

/** A marker every {@code everySamples}, from that sample on, with the texts in turn. */
public record Cues(long everySamples, long lengthSamples, List<String> texts) implements Component {
  @Override
  public void addTo(double[][] channelsUv, long firstSample, Timebase timebase) {}

  @Override
  public List<Marker> markers(long fromSample, long toSample, Timebase timebase) {
    List<Marker> markers = new ArrayList<>();
    long first = Math.max(1, Math.floorDiv(fromSample - 1, everySamples) + 1);
    for (long cue = first; cue * everySamples < toSample; cue++) {
      String text = texts.get(Math.floorMod(cue - 1, texts.size()));
      markers.add(new Marker(cue * everySamples, lengthSamples, text));
    }
    return markers;
  }
}
