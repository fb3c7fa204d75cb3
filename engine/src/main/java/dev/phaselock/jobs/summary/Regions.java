package dev.phaselock.jobs.summary;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.dsp.locking.Pairs;
import dev.phaselock.dsp.summary.SummaryDesign.RegionPair;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.LeadSettings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The key {@code summary.regions}: named sets of leads, which may overlap. */
final class Regions {
  private static final int MOST = 32;

  private final Map<String, List<LeadSettings.Name>> leads = new LinkedHashMap<>();

  Regions(Setting regions, LeadSettings settings) {
    if (regions.entries().size() > MOST) {
      throw regions.error("has more than the limit of " + MOST + " regions");
    }
    regions
        .entries()
        .forEach(
            (name, list) -> leads.put(name, list.items().stream().map(settings::lead).toList()));
  }

  /** Refuses a recording that lacks a region's lead. */
  void require(Layout layout) {
    leads.values().forEach(names -> names.forEach(layout::lead));
  }

  /**
   * Each pair of regions that has measured pairs of leads, a region with itself too.
   *
   * @param channels the names of the leads, which repeat for each member of a group
   */
  List<RegionPair> between(Pairs pairs, List<String> channels) {
    int members = pairs.leads() / channels.size();
    List<String> names = List.copyOf(leads.keySet());
    List<boolean[]> holds = names.stream().map(name -> holds(name, channels)).toList();
    List<RegionPair> found = new ArrayList<>();
    for (int a = 0; a < names.size(); a++) {
      for (int b = members == 1 ? a : 0; b < names.size(); b++) {
        boolean[] first = holds.get(a);
        boolean[] second = holds.get(b);
        Map<Integer, IntStream.Builder> byMembers = new LinkedHashMap<>();
        pairs.forEach(
            (pair, x, y) -> {
              int c = x % channels.size();
              int d = y % channels.size();
              if ((first[c] && second[d]) || (members == 1 && first[d] && second[c])) {
                int both = x / channels.size() * members + y / channels.size();
                byMembers.computeIfAbsent(both, unused -> IntStream.builder()).add(pair);
              }
            });
        for (IntStream.Builder places : byMembers.values()) {
          found.add(new RegionPair(names.get(a), names.get(b), places.build().toArray()));
        }
      }
    }
    return found;
  }

  private boolean[] holds(String region, List<String> channels) {
    boolean[] holds = new boolean[channels.size()];
    for (LeadSettings.Name name : leads.getOrDefault(region, List.of())) {
      int index = Layout.indexOf(name, channels);
      if (index != Layout.ABSENT) {
        holds[index] = true;
      }
    }
    return holds;
  }
}
