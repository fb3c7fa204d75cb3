package dev.phaselock.cli.simulate;

import dev.phaselock.bridge.simulator.Pickup;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.dsp.signal.Complex;
import dev.phaselock.jobs.stage.LeadSettings;
import dev.phaselock.schemas.ChannelNames;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The channels that a configuration needs, and how its leads are made of them. */
final class Electrodes {
  private static final int USUAL_CHANNELS = 8;

  private final LeadSettings settings;
  private final List<String> names = new ArrayList<>();

  /** {@code mentioned} are the leads that other sections name. */
  Electrodes(LeadSettings settings, List<String> mentioned) {
    this.settings = settings;
    if (settings.channels().isEmpty()) {
      names.addAll(Simulation.montage(USUAL_CHANNELS));
      mentioned.forEach(this::add);
      settings.sums().forEach(sum -> add(sum.name().text()));
    }
    for (LeadSettings.Name lead : settings.channels()) {
      (sum(lead.text()).isPresent() ? List.of(lead.text()) : parts(lead.text())).forEach(this::add);
    }
    settings.bad().forEach(name -> add(name.text()));
    settings.reference().forEach(name -> add(name.text()));
    if (settings.average() && names.size() < USUAL_CHANNELS) {
      Simulation.montage(USUAL_CHANNELS).forEach(this::add);
    }
  }

  List<String> names() {
    return List.copyOf(names);
  }

  List<String> leads() {
    return settings.channels().isEmpty()
        ? Stream.concat(names.stream(), settings.sums().stream().map(sum -> sum.name().text()))
            .toList()
        : settings.channels().stream().map(LeadSettings.Name::text).toList();
  }

  /** The amplitude and phase with which a lead sees an oscillation. */
  Complex phasor(String lead, List<Pickup> pickups) {
    List<String> parts = indexOf(lead) < 0 && sum(lead).isEmpty() ? parts(lead) : List.of(lead);
    double[] weights = new double[names.size()];
    for (int i = 0; i < parts.size(); i++) {
      double sign = i == 0 ? 1 : -1;
      terms(parts.get(i)).forEach((name, weight) -> weights[indexOf(name)] += sign * weight);
    }
    double referenced = Arrays.stream(weights).sum();
    List<Integer> reference = reference();
    reference.forEach(channel -> weights[channel] -= referenced / reference.size());
    Complex sum = new Complex(0, 0);
    for (Pickup pickup : pickups) {
      sum =
          sum.plus(
              Complex.polar(weights[pickup.channel()] * pickup.amplitudeUv(), pickup.phaseRad()));
    }
    return sum;
  }

  /** Bad channels are left out, unless there is no other. */
  private List<Integer> reference() {
    List<Integer> all =
        settings.average()
            ? IntStream.range(0, names.size()).boxed().toList()
            : settings.reference().stream().map(name -> indexOf(name.text())).toList();
    List<Integer> good =
        all.stream()
            .filter(
                channel ->
                    settings.bad().stream().noneMatch(bad -> bad.matches(names.get(channel))))
            .toList();
    return good.isEmpty() ? all : good;
  }

  private Optional<LeadSettings.Sum> sum(String name) {
    return settings.sums().stream().filter(sum -> sum.name().matches(name)).findFirst();
  }

  /** The electrodes and weights of a sum, or else of the electrode of this name. */
  private Map<String, Double> terms(String name) {
    Map<String, Double> terms = new LinkedHashMap<>();
    sum(name)
        .ifPresentOrElse(
            sum -> sum.terms().forEach(term -> terms.put(term.channel().text(), term.weight())),
            () -> terms.put(name, 1.0));
    return terms;
  }

  private static List<String> parts(String lead) {
    String[] parts = lead.split(" *- *", -1);
    boolean bipolar =
        parts.length == 2
            && !parts[0].isEmpty()
            && !parts[1].isEmpty()
            && ChannelNames.canonical(lead).contains("-");
    return bipolar ? List.of(parts) : List.of(lead);
  }

  private void add(String name) {
    for (String electrode : terms(name).keySet()) {
      if (indexOf(electrode) < 0) {
        names.add(electrode);
      }
    }
  }

  private int indexOf(String name) {
    return names.stream()
        .map(ChannelNames::canonical)
        .toList()
        .indexOf(ChannelNames.canonical(name));
  }
}
