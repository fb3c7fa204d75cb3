package dev.phaselock.cli.ssvep;

import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.dsp.ssvep.Flicker;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Finds what a display cannot show at its refresh rate. */
final class DisplayLimits {
  /** In frames: enough for 10.909 to count as 120/11. */
  private static final double TOLERANCE = 1e-3;

  private final double refreshHz;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Set<Double> uneven = new TreeSet<>();

  private DisplayLimits(double refreshHz) {
    this.refreshHz = refreshHz;
  }

  /** {@code targets} holds each target's lights. */
  static Set<String> warnings(List<List<Light>> targets, double refreshHz, int frames) {
    DisplayLimits limits = new DisplayLimits(refreshHz);
    targets.stream()
        .flatMap(List::stream)
        .forEach(light -> light.tones().forEach(tone -> limits.check(light.name(), tone)));
    if (!limits.uneven.isEmpty()) {
      limits.warnings.add(
          "a cycle of %s Hz is no whole number of frames at %s Hz, so its length varies and the frequency is right only on average"
              .formatted(
                  limits.uneven.stream().map(Numbers::plain).collect(Collectors.joining(", ")),
                  Numbers.plain(refreshHz)));
    }
    limits.compare(targets, frames);
    return limits.warnings;
  }

  private void check(String name, Flicker tone) {
    double cycleFrames = refreshHz / tone.frequencyHz();
    double stepDeg = 360 / cycleFrames;
    double phaseDeg = Math.toDegrees(tone.phaseRad());
    if (cycleFrames < 2 - TOLERANCE) {
      warnings.add(
          "%s Hz cannot be shown, since it is above half the refresh rate of %s Hz; use a faster display or LEDs"
              .formatted(Numbers.plain(tone.frequencyHz()), Numbers.plain(refreshHz)));
    } else if (!isWhole(cycleFrames)) {
      uneven.add(tone.frequencyHz());
    } else if (!isWhole(phaseDeg / stepDeg)) {
      warnings.add(
          "target %s: a phase of %s degrees cannot be shown, since a frame is %s degrees of %s Hz; choose a multiple of that"
              .formatted(
                  name,
                  Numbers.plain(phaseDeg),
                  Numbers.plain(stepDeg),
                  Numbers.plain(tone.frequencyHz())));
    }
  }

  private void compare(List<List<Light>> targets, int frames) {
    Map<List<BitSet>, String> seen = new HashMap<>();
    for (List<Light> lights : targets) {
      String name = lights.get(0).name();
      String twin =
          seen.putIfAbsent(lights.stream().map(light -> sequence(light, frames)).toList(), name);
      if (twin != null) {
        warnings.add(
            "targets "
                + twin
                + " and "
                + name
                + " have the same frames, so nothing can tell them apart");
      }
    }
  }

  private BitSet sequence(Light light, int frames) {
    BitSet lit = new BitSet(frames);
    for (int frame = 0; frame < frames; frame++) {
      lit.set(frame, light.isLit(frame, refreshHz));
    }
    return lit;
  }

  private static boolean isWhole(double frames) {
    return Math.abs(frames - Math.rint(frames)) < TOLERANCE;
  }
}
