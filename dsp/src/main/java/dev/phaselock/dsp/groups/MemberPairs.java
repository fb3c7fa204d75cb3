package dev.phaselock.dsp.groups;

import dev.phaselock.dsp.locking.Pairs;
import java.util.ArrayList;
import java.util.List;

/**
 * The pairs of leads between members, where a lead is {@code member * channels + channel}. They run
 * over the members a below b, and within those over the channels.
 *
 * @param allChannels whether each channel meets every channel, or only its namesake
 */
public record MemberPairs(int members, int channels, boolean allChannels) {
  public long count() {
    return (long) members * (members - 1) / 2 * channels * (allChannels ? channels : 1);
  }

  public void forEach(Pairs.Visitor visitor) {
    int pair = 0;
    for (int a = 0; a < members; a++) {
      for (int b = a + 1; b < members; b++) {
        for (int c = 0; c < channels; c++) {
          for (int d = allChannels ? 0 : c; d < (allChannels ? channels : c + 1); d++) {
            visitor.visit(pair++, a * channels + c, b * channels + d);
          }
        }
      }
    }
  }

  Pairs pairs() {
    List<Integer> listed = new ArrayList<>();
    forEach((pair, a, b) -> listed.addAll(List.of(a, b)));
    return new Pairs(members * channels, listed);
  }
}
