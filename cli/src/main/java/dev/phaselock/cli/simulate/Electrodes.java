package dev.phaselock.cli.simulate;

import dev.phaselock.bridge.simulator.Pickup;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.dsp.signal.Complex;
import dev.phaselock.jobs.stage.LeadSettings;
import dev.phaselock.schemas.ChannelNames;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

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
    }
    settings.channels().forEach(lead -> parts(lead.text()).forEach(this::add));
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
        ? names()
        : settings.channels().stream().map(LeadSettings.Name::text).toList();
  }

  /** The amplitude and phase with which a lead sees an oscillation. */
  Complex phasor(String lead, List<Pickup> pickups) {
    List<String> parts = indexOf(lead) < 0 ? parts(lead) : List.of(lead);
    List<Integer> minus =
        parts.size() > 1
            ? List.of(indexOf(parts.get(1)))
            : settings.average()
                ? IntStream.range(0, names.size()).boxed().toList()
                : settings.reference().stream().map(name -> indexOf(name.text())).toList();
    int plus = indexOf(parts.get(0));
    Complex sum = new Complex(0, 0);
    for (Pickup pickup : pickups) {
      double weight =
          (pickup.channel() == plus ? 1 : 0)
              - (minus.contains(pickup.channel()) ? 1.0 / minus.size() : 0);
      sum = sum.plus(Complex.polar(weight * pickup.amplitudeUv(), pickup.phaseRad()));
    }
    return sum;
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
    if (indexOf(name) < 0) {
      names.add(name);
    }
  }

  private int indexOf(String name) {
    return names.stream()
        .map(ChannelNames::canonical)
        .toList()
        .indexOf(ChannelNames.canonical(name));
  }
}
