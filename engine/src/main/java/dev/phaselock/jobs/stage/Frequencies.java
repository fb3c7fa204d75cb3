package dev.phaselock.jobs.stage;

import dev.phaselock.bridge.text.Setting;
import java.util.ArrayList;
import java.util.List;

/** A configured list of distinct frequencies, and where it stands. */
public record Frequencies(List<Double> hertz, String place) {
  private static final int MOST = 1000;

  public static Frequencies parse(Setting list) {
    if (list.items().size() > MOST) {
      throw list.error("has more than the limit of " + MOST + " frequencies");
    }
    List<Double> hertz = new ArrayList<>();
    for (Setting item : list.items()) {
      if (hertz.contains(item.positive())) {
        throw item.error("has " + item.text() + " twice; keep one");
      }
      hertz.add(item.positive());
    }
    return new Frequencies(List.copyOf(hertz), list.place());
  }

  /** Refuses a recording whose rate is too low for any of them. */
  public void check(Layout layout, String what) {
    hertz.forEach(frequencyHz -> layout.requireBelowNyquist(place, what, frequencyHz));
  }
}
