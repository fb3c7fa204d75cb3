package dev.phaselock.jobs.intake;

import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.schemas.Notice;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * What the publisher has said of a recording's channels. It says so once, so this outlasts an idle
 * time and a change of the configuration.
 */
final class DeclaredChannels {
  private final List<String> channels;
  private final Set<String> bad = new LinkedHashSet<>();
  private final Set<String> notEeg = new LinkedHashSet<>();

  DeclaredChannels(List<String> channels) {
    this.channels = channels;
  }

  /** Returns whether the notice says anything new of a channel. */
  boolean add(Notice notice) {
    return switch (notice.kind()) {
      case "bad-channel" -> channels.contains(notice.channel()) && bad.add(notice.channel());
      case "not-eeg" -> channels.contains(notice.channel()) && notEeg.add(notice.channel());
      default -> false;
    };
  }

  boolean isBad(int channel) {
    return bad.contains(channels.get(channel));
  }

  boolean isEeg(int channel) {
    return !notEeg.contains(channels.get(channel));
  }

  void save(StateWriter out) {
    out.putStrings(List.copyOf(bad));
    out.putStrings(List.copyOf(notEeg));
  }

  void restore(StateReader in) {
    bad.addAll(in.getStrings());
    notEeg.addAll(in.getStrings());
  }
}
