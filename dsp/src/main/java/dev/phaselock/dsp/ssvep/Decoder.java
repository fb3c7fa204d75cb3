package dev.phaselock.dsp.ssvep;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Turns epochs into choices, with whichever leads are live. Threads may share it. */
public final class Decoder {
  /** Of a sliding window, unless the rule states its own. */
  private static final double SLIDING_FALSE_ALARMS = 0.01;

  /** The parts of the false alarms that each early look gets, and then the last. */
  private static final double EARLY_SHARE = 0.025;

  private static final double LAST_SHARE = 0.75;

  private final String method;
  private final Rule rule;
  private final List<Look> looks;

  /** The last of the windows is the whole one. */
  private Decoder(
      Method method, List<Experiment> windows, Rule rule, Function<Experiment, Reader> readers) {
    Experiment experiment = windows.get(windows.size() - 1);
    this.method = method.name();
    this.rule = rule;
    double falseAlarms =
        rule.falseAlarms() == 0 && rule.slides() ? SLIDING_FALSE_ALARMS : rule.falseAlarms();
    double lastShare = rule.endsEarly() && windows.size() > 1 ? LAST_SHARE : 1;
    looks =
        (rule.endsEarly() ? windows : List.of(experiment))
            .stream()
                .map(
                    window ->
                        new Look(
                            window,
                            readers.apply(window),
                            falseAlarms * (window.equals(experiment) ? lastShare : EARLY_SHARE)))
                .toList();
  }

  /** Decodes without calibration, if the method can. */
  public static Optional<Decoder> uncalibrated(Method method, Experiment experiment) {
    return uncalibrated(method, experiment, Rule.FIXED);
  }

  /** The same by a rule. */
  public static Optional<Decoder> uncalibrated(Method method, Experiment experiment, Rule rule) {
    return method
        .uncalibrated(experiment.targets())
        .map(
            able ->
                new Decoder(
                    able,
                    Windows.uncalibrated(experiment),
                    rule,
                    window -> Reader.uncalibrated(able, window)));
  }

  /**
   * Decodes with what {@link #calibrate} has learned.
   *
   * @throws IllegalArgumentException if the parameters are damaged
   */
  public static Decoder calibrated(
      Method method, Experiment experiment, int leads, Parameters learned) {
    return calibrated(method, experiment, leads, learned, Rule.FIXED);
  }

  /** The same by a rule, which the parameters must be able to {@link #serve}. */
  public static Decoder calibrated(
      Method method, Experiment experiment, int leads, Parameters learned, Rule rule) {
    if (!method.learns()) {
      return uncalibrated(method, experiment, rule).orElseThrow();
    }
    return new Decoder(
        method,
        Windows.all(experiment),
        rule,
        window ->
            Reader.calibrated(
                method,
                window,
                leads,
                window.equals(experiment) ? learned : learned.leading(),
                !rule.slides()));
  }

  /** Whether the parameters hold what the rule needs. Those of release 0.1.0 may not. */
  public static boolean serve(Parameters learned, Rule rule) {
    return learned.has(Calibration.WEIGHTS) || (rule.confidence() == 0 && !rule.slides());
  }

  /** Learns from trials that are all {@link #isUsable}. At least one must have a target. */
  public static Parameters calibrate(Method method, Experiment experiment, List<Trial> trials) {
    return new Calibration(method, experiment, true).learn(trials);
  }

  /** Whether any lead has a signal throughout the window. */
  public static boolean isUsable(Experiment experiment, Epoch epoch) {
    return epoch.liveLeads(experiment.windowSamples()).isPresent();
  }

  /** The name of the method that runs. */
  public String method() {
    return method;
  }

  /** The samples of each window after which a trial may end, from the shortest to the whole. */
  public List<Integer> windowSamples() {
    return looks.stream().map(look -> look.window.windowSamples()).toList();
  }

  /** The first decision within a whole epoch. Empty if no lead that it uses is live. */
  public Optional<Choice> decide(Epoch epoch) {
    Optional<Choice> choice = Optional.empty();
    for (int look = 0; look < looks.size() && choice.isEmpty(); look++) {
      choice = decide(epoch, look);
    }
    return choice;
  }

  /**
   * The decision after one of the {@link #windowSamples}. Empty if no lead that it uses is live, or
   * if it needs a longer window.
   */
  public Optional<Choice> decide(Epoch epoch, int window) {
    return looks
        .get(window)
        .at(epoch)
        .map(Look.Finding::answer)
        .filter(
            choice ->
                window == looks.size() - 1
                    || (choice.hasTarget() && choice.probability() >= rule.confidence()));
  }

  /** Starts to follow one recording, for a rule that slides. */
  public SteadyGaze follow() {
    return new SteadyGaze(looks.get(0), rule);
  }
}
