package dev.phaselock.jobs.analytic;

import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.dsp.analytic.AnalyticDesign;
import dev.phaselock.dsp.analytic.Notch;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.jobs.stage.Output;
import java.util.List;

/** Says where mains is left in a band, and where its notch takes what one would not expect. */
record MainsEvents(AnalyticDesign design, Output output) {
  /** Whether an alias is in the samples at all depends on the amplifier, so none is reported. */
  void found(long sample, double mainsHz) {
    design.reaching(new Notch(List.of(mainsHz), 1)).stream()
        .filter(line -> !isNotched(line.frequencyHz()))
        .findFirst()
        .ifPresent(
            line ->
                output.event(
                    EventKind.MAINS,
                    sample,
                    0,
                    "",
                    "band %s holds %s (at %s%% of its amplitude) and has no notch for it, so channels that share the mains may look locked; add notch: %s to analytic"
                        .formatted(
                            design.band().name(),
                            name(line),
                            Numbers.plain(100 * design.gain(line.frequencyHz()), 2),
                            Numbers.plain(mainsHz))));
  }

  private boolean isNotched(double frequencyHz) {
    return design.notched().stream()
        .anyMatch(
            line -> Math.abs(line.frequencyHz() - frequencyHz) < design.notchHalfWidthHz(line) / 3);
  }

  void jumped(long sample) {
    String detail =
        "band %s is not settled near here, since the signal at the mains frequency changes faster than the notch can follow"
            .formatted(design.band().name());
    output.event(EventKind.MAINS, sample, 0, "", detail);
  }

  /** Comes once, at the first sample. */
  void started(long sample) {
    for (Notch.Line line : design.notched()) {
      double widthHz = design.notchHalfWidthHz(line);
      double offsetHz = Math.abs(line.frequencyHz() - design.band().centerHz());
      boolean takesAll = offsetHz + design.band().passHz() <= widthHz;
      if (takesAll || (line.isAlias() && design.gain(line.frequencyHz()) > 0.5)) {
        String remedy =
            takesAll
                ? "that is all of the band, so move or widen it"
                : line.harmonic() > 1
                    ? "notch-aliases: 1 keeps that range"
                    : "no rhythm there is measured";
        output.event(
            EventKind.WARNING,
            sample,
            0,
            "",
            "the notch takes %s ± %s Hz out of band %s, for %s; %s"
                .formatted(
                    Numbers.plain(line.frequencyHz()),
                    Numbers.plain(widthHz, 3),
                    design.band().name(),
                    name(line),
                    remedy));
      }
    }
  }

  private static String name(Notch.Line line) {
    String mains = "mains of " + Numbers.plain(line.mainsHz()) + " Hz";
    return (line.harmonic() == 1 ? mains : "harmonic " + line.harmonic() + " of " + mains)
        + (line.isAlias() ? " (folded to " + Numbers.plain(line.frequencyHz()) + " Hz)" : "");
  }
}
