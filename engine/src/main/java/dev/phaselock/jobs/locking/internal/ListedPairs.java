package dev.phaselock.jobs.locking.internal;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.dsp.locking.Pairs;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.LeadSettings;
import java.util.ArrayList;
import java.util.List;

/**
 * A {@code pairs} key.
 *
 * @param names two for each pair; empty for all pairs
 */
public record ListedPairs(List<LeadSettings.Name> names) {
  public static ListedPairs parse(Setting pairs, LeadSettings leads) {
    List<LeadSettings.Name> names = new ArrayList<>();
    if (pairs.isPresent() && !pairs.is("all")) {
      for (Setting pair : pairs.items()) {
        if (pair.items().size() != 2) {
          throw pair.error("must be 'all', or pairs of channels such as [[C3, C4]]");
        }
        pair.items().forEach(name -> names.add(leads.lead(name)));
      }
    }
    return new ListedPairs(List.copyOf(names));
  }

  public Pairs pairs(Layout layout) {
    return new Pairs(layout.leads().size(), names.stream().map(layout::lead).toList());
  }

  /** The recording's leads, with the listed ones spelled as they are here. */
  public List<String> leadNames(Layout layout) {
    List<String> spelled = new ArrayList<>(layout.leads());
    names.forEach(name -> spelled.set(layout.lead(name), name.text()));
    return List.copyOf(spelled);
  }
}
