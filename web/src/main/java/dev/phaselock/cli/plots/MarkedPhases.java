package dev.phaselock.cli.plots;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Makes trials of phase windows and markers, where no decoder has measured the responses. */
public final class MarkedPhases {
  private static final int MIN_REPEATS = 2;

  private MarkedPhases() {}

  /**
   * Adds, for each marker whose text recurs, the window that starts nearest to it, with its phases
   * turned back from the window's centre to the marker.
   */
  public static void addTo(Clusters clusters, Frames phase, Quality quality, double windowS) {
    List<Frame> frames = phase.all();
    double[] centresS = frames.stream().mapToDouble(frame -> frame.timeS).toArray();
    double rateHz = phase.rateHz();
    Map<String, Integer> repeats = new HashMap<>();
    quality.markers().forEach(marker -> repeats.merge(marker.detail(), 1, Integer::sum));
    Frame used = null;
    for (Quality.Entry marker : frames.isEmpty() ? List.<Quality.Entry>of() : quality.markers()) {
      double onsetS = marker.sample() / rateHz;
      Frame frame = frames.get(nearest(centresS, onsetS + windowS / 2));
      boolean covers = Math.abs(frame.timeS - windowS / 2 - onsetS) <= windowS / 2;
      // A window that served two trials would make them agree.
      boolean fresh = used == null || frame.timeS >= used.timeS + windowS / 2;
      boolean recurs = repeats.getOrDefault(marker.detail(), 0) >= MIN_REPEATS;
      if (covers && fresh && recurs && hasFixedFrequencies(frame, frames.get(0))) {
        add(clusters, marker.detail(), frame, frame.timeS - onsetS);
        used = frame;
      }
    }
  }

  private static boolean hasFixedFrequencies(Frame frame, Frame first) {
    return Arrays.equals(
        frame.column("frequency_hz"), 0, frame.size, first.column("frequency_hz"), 0, first.size);
  }

  private static int nearest(double[] sorted, double value) {
    int found = Arrays.binarySearch(sorted, value);
    int after = Math.min(sorted.length - 1, found >= 0 ? found : -found - 1);
    return after > 0 && value - sorted[after - 1] < sorted[after] - value ? after - 1 : after;
  }

  private static void add(Clusters clusters, String label, Frame frame, double sinceMarkerS) {
    float[] frequenciesHz = frame.column("frequency_hz");
    float[] phaseDeg = frame.column("phase_deg");
    float[] amplitudeUv = frame.column("amplitude_uv");
    int slots = frame.rowsPerChannel();
    for (int slot = 0; slot < slots; slot++) {
      Clusters.Trial trial = clusters.start(label, label, frequenciesHz[slot]);
      for (int row = slot; trial != null && row < frame.size; row += slots) {
        double turnedDeg = 360.0 * frequenciesHz[row] * sinceMarkerS;
        trial.put(frame.first[row], phaseDeg[row] - turnedDeg, amplitudeUv[row]);
      }
    }
  }
}
