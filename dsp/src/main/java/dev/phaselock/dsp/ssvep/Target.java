package dev.phaselock.dsp.ssvep;

import java.util.List;

/** Something to look at. It has one flicker, or two when it is coded by their phase difference. */
public record Target(String id, List<Flicker> flickers) {
  Flicker first() {
    return flickers.get(0);
  }
}
