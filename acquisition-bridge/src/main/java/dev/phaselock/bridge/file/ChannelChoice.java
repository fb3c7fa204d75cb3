package dev.phaselock.bridge.file;

import dev.phaselock.bridge.text.ForeignText;
import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.bridge.text.Spelling;
import dev.phaselock.schemas.ChannelNames;
import dev.phaselock.schemas.Limits;
import dev.phaselock.schemas.Notice;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Decides which signals are read, under which names, in which unit and at which rate. */
final class ChannelChoice {
  private final Input input;
  private final ReadOptions options;
  private final List<Signal> signals;
  private final List<String> names;
  private final List<ChannelKind> kinds;

  ChannelChoice(Input input, List<Signal> signals) {
    this.input = input;
    this.options = input.options();
    this.signals = signals;
    this.names = uniqueNames();
    this.kinds = signals.stream().map(each -> ChannelKind.of(each.name(), each.type())).toList();
  }

  Selection select() {
    List<Integer> chosen = options.channels().isEmpty() ? byDefault() : byName();
    double rateHz = signals.get(chosen.get(0)).rateHz();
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
      } else if (kinds.get(i) == ChannelKind.TRIGGER) {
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

  private List<Integer> byDefault() {
    List<Integer> eeg =
        IntStream.range(0, signals.size()).filter(i -> whyNotEeg(i).isEmpty()).boxed().toList();
    if (eeg.isEmpty()) {
      eeg = IntStream.range(0, signals.size()).filter(this::isOtherVoltage).boxed().toList();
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

  private boolean isOtherVoltage(int index) {
    Signal signal = signals.get(index);
    // An EEG channel that only lacks its unit must not be passed over for these.
    return kinds.stream().noneMatch(ChannelKind.EEG::equals)
        && kinds.get(index) != ChannelKind.TRIGGER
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
    return switch (kinds.get(index)) {
      case EEG ->
          signal.type().equals(Signal.NOT_EEG) ? "its type is not EEG" : whyNoVoltage(signal);
      case TRIGGER -> "a trigger channel";
      case EOG, ECG, EMG -> kinds.get(index).name();
    };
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

  /** Repeated names are numbered from 0, as MNE numbers them. */
  private List<String> uniqueNames() {
    List<String> unique = new ArrayList<>();
    Map<String, Integer> uses = new HashMap<>();
    for (Signal signal : signals) {
      String plain = ForeignText.withoutControls(signal.name()).strip();
      String name = ForeignText.shortened(plain, Limits.MAX_NAME_CHARS - 10).strip();
      unique.add(name.isEmpty() ? Signal.defaultName(unique.size()) : name);
      uses.merge(unique.get(unique.size() - 1), 1, Integer::sum);
    }
    Set<String> taken = new HashSet<>(unique);
    for (int i = 0; i < unique.size(); i++) {
      String name = unique.get(i);
      if (uses.getOrDefault(name, 1) > 1) {
        int number = 0;
        while (!taken.add(name + "-" + number)) {
          number++;
        }
        unique.set(i, name + "-" + number);
        input.warn("several channels are named " + name + ", so they are numbered");
      }
    }
    return unique;
  }
}
