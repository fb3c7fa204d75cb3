package dev.phaselock.jobs.intake;

import dev.phaselock.dsp.leads.Montage;
import dev.phaselock.jobs.stage.QualityAction;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Which of the used channels are bad, which make the reference, and which leads each one feeds. */
final class ChannelRoles {
  /** An average of one channel would make that channel's lead zero. */
  private static final int LEAST_AVERAGED = 2;

  private static final int MOST_NAMED = 5;

  private final LeadMapping mapping;
  private final DeclaredChannels declared;
  private final boolean trustsFiles;
  private final List<Integer> reference;
  private final boolean[] bad;
  private final boolean[] eeg;
  private final int[][] leadsOf;
  private final int[] referencedLeads;

  ChannelRoles(LeadMapping mapping, DeclaredChannels declared, QualityAction action) {
    this.mapping = mapping;
    this.declared = declared;
    trustsFiles = action != QualityAction.OFF;
    reference = mapping.montage().reference();
    int channels = mapping.used().size();
    bad = new boolean[channels];
    eeg = new boolean[channels];
    List<Montage.Lead> leads = mapping.montage().leads();
    List<IntStream.Builder> fed =
        IntStream.range(0, channels).mapToObj(c -> IntStream.builder()).toList();
    for (int i = 0; i < leads.size(); i++) {
      for (Montage.Term term : leads.get(i).weights()) {
        fed.get(term.channel()).add(i);
      }
    }
    leadsOf = fed.stream().map(builder -> builder.build().toArray()).toArray(int[][]::new);
    referencedLeads =
        IntStream.range(0, leads.size()).filter(i -> leads.get(i).referenceWeight() != 0).toArray();
    update();
  }

  /** Takes in what the publisher has declared since. */
  void update() {
    for (int c = 0; c < bad.length; c++) {
      int channel = mapping.used().get(c);
      bad[c] = mapping.bad().contains(channel) || (trustsFiles && declared.isBad(channel));
      eeg[c] = declared.isEeg(channel);
    }
  }

  int count() {
    return bad.length;
  }

  String name(int channel) {
    return mapping.channelNames().get(channel);
  }

  boolean isBad(int channel) {
    return bad[channel];
  }

  boolean isEeg(int channel) {
    return eeg[channel];
  }

  boolean isAverage() {
    return mapping.montage().tolerant();
  }

  /** Whether some lead still holds the amplifier's own reference. */
  boolean lacksReference() {
    return reference.isEmpty() && referencedLeads.length > 0;
  }

  /** The leads that are made from this channel, other than through the reference. */
  int[] leadsOf(int channel) {
    return leadsOf[channel];
  }

  int[] referencedLeads() {
    return referencedLeads;
  }

  int leadCount() {
    return mapping.leadNames().size();
  }

  /** The channels that are out of the reference while these are noisy. Some always stay in it. */
  boolean[] excluded(IntPredicate noisy) {
    boolean[] excluded = new boolean[bad.length];
    IntPredicate unfit = c -> bad[c] || (isAverage() && !eeg[c]);
    if (!isAverage() || !leaveOut(unfit.or(noisy), LEAST_AVERAGED, excluded)) {
      leaveOut(unfit, 1, excluded);
    }
    return excluded;
  }

  private boolean leaveOut(IntPredicate unfit, int leastLeft, boolean[] excluded) {
    int left = 0;
    for (int channel : reference) {
      left += unfit.test(channel) ? 0 : 1;
    }
    for (int channel : reference) {
      excluded[channel] = left >= leastLeft && unfit.test(channel);
    }
    return left >= leastLeft;
  }

  /** Whether the configuration lists the channel as a reference, and it is in use as one. */
  boolean isListedReference(int channel) {
    return !isAverage() && reference.contains(channel) && !excluded(c -> false)[channel];
  }

  /** What else a bad or noisy channel spoils or changes, in words that follow its state. */
  Optional<String> consequence(int channel) {
    if (referencedLeads.length > 0 && isListedReference(channel)) {
      return Optional.of(
          "it is in the reference, so every referenced lead is in doubt; choose another reference");
    }
    List<String> others =
        IntStream.of(leadsOf[channel])
            .mapToObj(mapping.leadNames()::get)
            .filter(lead -> !lead.equals(name(channel)))
            .toList();
    if (!others.isEmpty()) {
      return Optional.of(
          "these leads are made from it, and are in doubt: "
              + String.join(", ", others.subList(0, Math.min(others.size(), MOST_NAMED)))
              + (others.size() > MOST_NAMED ? " and more" : ""));
    }
    return !isAverage() && bad[channel] && reference.contains(channel)
        ? Optional.of("it is left out of the reference, which goes on with the other channels")
        : Optional.empty();
  }
}
