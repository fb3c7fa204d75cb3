package dev.phaselock.cli.ssvep;

import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.ssvep.Flicker;
import dev.phaselock.dsp.ssvep.Target;
import dev.phaselock.jobs.ssvep.Paradigm;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * One flickering field of a target.
 *
 * @param phaseRad at a time in seconds since the trial's start
 * @param tones the steady flickers that it consists of, or switches between
 */
record Light(String name, DoubleUnaryOperator phaseRad, List<Flicker> tones) {
  /** The lights of the target with this index. */
  static List<Light> of(Paradigm paradigm, int target) {
    String id = paradigm.ids().get(target);
    if (paradigm instanceof Paradigm.Words words) {
      List<Flicker> carriers =
          words.frequenciesHz().stream().map(hz -> new Flicker(hz, 0)).toList();
      return List.of(new Light(id, timeS -> words.code().phaseRadAt(target, timeS), carriers));
    }
    Target shown = ((Paradigm.Trials) paradigm).targets().get(target);
    List<Flicker> flickers = shown.flickers();
    return IntStream.range(0, flickers.size())
        .mapToObj(
            i ->
                new Light(
                    flickers.size() == 1 ? id : id + "/" + (i + 1),
                    flickers.get(i)::phaseRadAt,
                    List.of(flickers.get(i))))
        .toList();
  }

  /** How long a light must flicker for one decision. */
  static double trialS(Paradigm paradigm) {
    return paradigm instanceof Paradigm.Trials trials
        ? SampleClock.seconds(trials.latency().plus(trials.window()))
        : ((Paradigm.Words) paradigm).code().wordS();
  }

  boolean isLit(long frame, double refreshHz) {
    return Flicker.isLit(phaseRad.applyAsDouble((double) frame / refreshHz));
  }
}
