package dev.phaselock.bridge.file;

import dev.phaselock.bridge.file.ChannelClassifier.FirstValues;
import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.bridge.text.Spelling;
import dev.phaselock.schemas.ChannelNames;
import dev.phaselock.schemas.Notice;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Decides which signals are read, under which names, in which unit and at which rate. */
final class ChannelChoice {
  private final Input input;
  private final ReadOptions options;
  private final List<Signal> signals;
  private final List<String> names;
  private final ChannelClassifier kinds;

  ChannelChoice(Input input, ReadOptions options, List<Signal> signals) {
    this.input = input;
    this.options = options;
    this.signals = signals;
    this.names = UniqueNames.of(input, signals);
    this.kinds = new ChannelClassifier(signals);
  }

  /** The rate of the channels that will be read. */
  double rateHz() {
    return signals.get(candidates().get(0)).rateHz();
  }

  Selection select(FirstValues first) throws IOException {
    List<Integer> chosen = new ArrayList<>(candidates());
    double rateHz = signals.get(chosen.get(0)).rateHz();
    if (options.channels().isEmpty()) {
      for (int odd : kinds.checkValues(chosen, first)) {
        chosen.remove(Integer.valueOf(odd));
        input.warn(
            "channel %s is left out, since %s; --channels reads it all the same"
                .formatted(names.get(odd), kinds.objection(odd)));
      }
      addExtra(chosen, rateHz);
    }
    Double givenHz = options.rateHz();
    if (givenHz != null && !isSameRate(givenHz, rateHz)) {
      input.warn("--rate is not used, since the file states " + Numbers.precise(rateHz) + " Hz");
    }
    Set<Integer> read = new HashSet<>(chosen);
    List<Integer> triggers = new ArrayList<>();
    for (int i = 0; i < signals.size(); i++) {
      if (!read.contains(i)) {
        input.skip(names.get(i), whyLeftOut(i, rateHz));
      } else if (signals.get(i).bad()) {
        input.note(new Notice("bad-channel", 0, 0, names.get(i), "the recording declares it bad"));
      }
      if (!signals.get(i).unusable().isEmpty()) {
        input.warn("channel " + names.get(i) + " is skipped: " + signals.get(i).unusable());
      } else if (kinds.kind(i) == ChannelKind.TRIGGER) {
        triggers.add(i);
      }
    }
    return new Selection(
        rateHz,
        chosen.stream().mapToInt(i -> i).toArray(),
        chosen.stream().map(names::get).toList(),
        factors(chosen),
        triggers);
  }

  private List<Integer> candidates() {
    return options.channels().isEmpty() ? byDefault() : byName();
  }

  /** The job is told that they are no EEG, and keeps them out of the average reference. */
  private void addExtra(List<Integer> chosen, double rateHz) {
    Set<String> wanted =
        options.extraChannels().stream().map(ChannelNames::canonical).collect(Collectors.toSet());
    for (int i = 0; i < signals.size() && !wanted.isEmpty(); i++) {
      if (wanted.contains(ChannelNames.canonical(names.get(i)))
          && !chosen.contains(i)
          && signals.get(i).rateHz() == rateHz
          && isVoltage(i)) {
        chosen.add(i);
        input.note(
            new Notice("not-eeg", 0, 0, names.get(i), "it is read since it is asked for by name"));
      }
    }
  }

  private List<Integer> byDefault() {
    List<Integer> eeg =
        IntStream.range(0, signals.size()).filter(i -> whyNotEeg(i).isEmpty()).boxed().toList();
    if (eeg.isEmpty()) {
      eeg = otherVoltages();
      input.warn("no channel counts as EEG, so the other voltages are read");
    }
    if (eeg.isEmpty()) {
      List<String> reasons =
          IntStream.range(0, Math.min(signals.size(), 4))
              .mapToObj(i -> names.get(i) + " (" + whyNotEeg(i) + ")")
              .toList();
      throw input.error(
          "no channel counts as EEG: %s%s; state the unit with --units, or choose with --channels"
              .formatted(String.join(", ", reasons), signals.size() > 4 ? ", ..." : ""));
    }
    Map<Double, Integer> counts = new HashMap<>();
    eeg.forEach(i -> counts.merge(signals.get(i).rateHz(), 1, Integer::sum));
    Double givenHz = options.rateHz();
    Comparator<Double> preferred =
        Comparator.<Double, Boolean>comparing(rate -> givenHz != null && isSameRate(givenHz, rate))
            .thenComparing(rate -> counts.getOrDefault(rate, 0))
            .thenComparing(rate -> rate);
    double rateHz = counts.keySet().stream().max(preferred).orElseThrow();
    return eeg.stream().filter(i -> Double.compare(signals.get(i).rateHz(), rateHz) == 0).toList();
  }

  /** Some programs type every channel as MISC, and then only the names tell. */
  private List<Integer> otherVoltages() {
    for (int i = 0; i < signals.size(); i++) {
      // An EEG channel that only lacks its unit must not be passed over for these.
      if (kinds.kind(i) == ChannelKind.EEG || signals.get(i).type().equals(Signal.NOT_EEG)) {
        return List.of();
      }
    }
    List<Integer> all = IntStream.range(0, signals.size()).filter(this::isVoltage).boxed().toList();
    List<Integer> byName =
        all.stream().filter(i -> ChannelKind.of(names.get(i), "") == ChannelKind.EEG).toList();
    return byName.isEmpty() ? all : byName;
  }

  private boolean isVoltage(int index) {
    Signal signal = signals.get(index);
    return kinds.kind(index) != ChannelKind.TRIGGER
        && signal.unusable().isEmpty()
        && whyNoVoltage(signal).isEmpty();
  }

  private List<Integer> byName() {
    List<Integer> chosen = options.channels().stream().map(this::find).distinct().toList();
    Signal first = signals.get(chosen.get(0));
    for (int i : chosen) {
      Signal signal = signals.get(i);
      String problem = signal.unusable().isEmpty() ? whyNoVoltage(signal) : signal.unusable();
      if (!problem.isEmpty() && (options.units() == null || !signal.unusable().isEmpty())) {
        throw input.error(
            "channel %s cannot be read: %s; leave it out of --channels"
                .formatted(names.get(i), problem));
      }
      if (signal.rateHz() != first.rateHz()) {
        throw input.error(
            "%s is sampled at %s Hz and %s at %s Hz; give --channels of one rate"
                .formatted(
                    first.name(),
                    Numbers.precise(first.rateHz()),
                    signal.name(),
                    Numbers.precise(signal.rateHz())));
      }
    }
    return chosen;
  }

  private int find(String wanted) {
    if (names.contains(wanted)) {
      return names.indexOf(wanted);
    }
    String canonical = ChannelNames.canonical(wanted);
    List<String> matches =
        names.stream().filter(name -> ChannelNames.canonical(name).equals(canonical)).toList();
    if (matches.size() > 1) {
      throw input.error(
          "'%s' in --channels may mean any of %s; spell it as the file does"
              .formatted(wanted, matches));
    }
    if (matches.isEmpty()) {
      throw input.error(
          "it has no channel '%s'; did you mean '%s'? 'phaselock inspect' lists them"
              .formatted(wanted, Spelling.nearest(wanted, names)));
    }
    return names.indexOf(matches.get(0));
  }

  private String whyLeftOut(int index, double rateHz) {
    String reason = whyNotEeg(index);
    if (!reason.isEmpty()) {
      return reason;
    }
    double ownHz = signals.get(index).rateHz();
    return ownHz == rateHz
        ? "not among --channels"
        : "sampled at " + Numbers.precise(ownHz) + " Hz; choose it with --channels or --rate";
  }

  private String whyNotEeg(int index) {
    Signal signal = signals.get(index);
    if (!signal.unusable().isEmpty()) {
      return signal.unusable();
    }
    boolean unitTells =
        kinds.kind(index) == ChannelKind.EEG
            || (kinds.kind(index) == ChannelKind.OTHER && Units.isOther(signal.unit()));
    return unitTells ? whyNoVoltage(signal) : kinds.objection(index);
  }

  private String whyNoVoltage(Signal signal) {
    String unit = signal.unit();
    if (hasVoltageUnit(signal)) {
      return "";
    }
    if (Units.isOther(unit)) {
      return unit.equals(Units.NOT_A_VOLTAGE) ? unit : "in " + unit + ", not a voltage";
    }
    if (options.units() != null) {
      return "";
    }
    return (unit.isEmpty() ? "no unit is stated" : "the unit '" + unit + "' is unknown")
        + ", so it needs --units";
  }

  /** --units fills in the units that are unknown. Where none is, it corrects the stated ones. */
  private double[] factors(List<Integer> chosen) {
    boolean allStated = chosen.stream().map(signals::get).allMatch(ChannelChoice::hasVoltageUnit);
    double[] factors = new double[chosen.size()];
    for (int c = 0; c < factors.length; c++) {
      Signal signal = signals.get(chosen.get(c));
      factors[c] = Units.microvolts(signal.unit());
      String given = options.units();
      if (given != null && (allStated || Double.isNaN(factors[c]))) {
        if (allStated && factors[c] != Units.microvolts(given)) {
          input.warn("the file states " + signal.unit() + ", but --units " + given + " is used");
        }
        factors[c] = Units.microvolts(given);
      }
    }
    return factors;
  }

  private static boolean hasVoltageUnit(Signal signal) {
    return Units.isVoltage(signal.unit());
  }

  private static boolean isSameRate(double givenHz, double rateHz) {
    return Math.abs(givenHz - rateHz) <= 1e-4 * rateHz;
  }
}
