package dev.phaselock.cli.dashboard;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phaselock.cli.plots.Texts;
import dev.phaselock.schemas.Floats;
import dev.phaselock.schemas.avro.InterPlvWindow;
import dev.phaselock.schemas.avro.PhaseWindow;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;

/** The little that the overview shows of a recording's or a group's latest window. */
final class LatestValues {
  private LatestValues() {}

  static void addTo(ObjectNode line, SpecificRecord latest) {
    if (latest instanceof PhaseWindow window) {
      addStrongestTone(line, window);
    } else if (latest instanceof InterPlvWindow window) {
      addSynchrony(line, window);
    }
  }

  private static void addStrongestTone(ObjectNode line, PhaseWindow window) {
    float[] amplitudesUv = Floats.array(window.getAmplitudeUv());
    int best = -1;
    for (int i = 0; i < amplitudesUv.length; i++) {
      best = amplitudesUv[i] > (best < 0 ? 0 : amplitudesUv[best]) ? i : best;
    }
    if (best >= 0) {
      int slots = amplitudesUv.length / window.getChannels().size();
      boolean peaks = !window.getPeakHz().isEmpty();
      double hz =
          peaks ? window.getPeakHz().get(best) : window.getFrequenciesHz().get(best % slots);
      float degrees = (peaks ? window.getPhaseDeg() : window.getLockedPhaseDeg()).get(best);
      String channel = Texts.channel(window.getChannels().get(best / slots));
      line.putObject("tone")
          .put("hz", (float) hz)
          .put("uv", amplitudesUv[best])
          .put("deg", degrees)
          .put("channel", channel);
    }
  }

  private static void addSynchrony(ObjectNode line, InterPlvWindow window) {
    line.put("members", window.getSubjects().size());
    float[] plv = Floats.array(window.getPlv());
    float[] chance = Floats.array(window.getChancePlv());
    int[] known = IntStream.range(0, plv.length).filter(i -> Float.isFinite(plv[i])).toArray();
    // A chance level holds for one pair, and not for the mean of several.
    line.put("pairs", known.length)
        .put("above", IntStream.of(known).filter(i -> plv[i] > chance[i]).count());
    IntStream.of(known)
        .mapToDouble(i -> plv[i])
        .average()
        .ifPresent(mean -> line.put("plv", (float) mean));
  }
}
