package dev.phaselock.jobs.intake;

import dev.phaselock.dsp.leads.Montage;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.LeadSettings;
import dev.phaselock.jobs.stage.UnsuitableException;
import dev.phaselock.schemas.Block;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The configured leads, found among one recording's channels.
 *
 * @param used the recording's channels that any lead needs, in the order in which the montage
 *     counts
 * @param channelNames their names; one that is also a lead is spelled as the configuration does
 * @param bad the recording's channels that the key {@code bad} names
 * @param derived whether the leads are anything but the used channels themselves
 */
record LeadMapping(
    List<Integer> used,
    List<String> channelNames,
    List<Integer> bad,
    List<String> leadNames,
    Montage.Design montage,
    boolean derived) {

  /** Throws {@link UnsuitableException} if the recording lacks a channel. */
  static LeadMapping of(LeadSettings settings, Block.Header header) {
    List<Integer> used = new ArrayList<>();
    List<Integer> everyChannel = IntStream.range(0, header.channels().size()).boxed().toList();
    List<Montage.Lead> leads = new ArrayList<>();
    List<String> names = new ArrayList<>();
    List<LeadSettings.Name> chosen = settings.channels();
    if (chosen.isEmpty()) {
      used.addAll(everyChannel);
      everyChannel.forEach(channel -> leads.add(new Montage.Lead(channel, Montage.Lead.REFERENCE)));
      names.addAll(header.channels());
      chosen = settings.sums().stream().map(LeadSettings.Sum::name).toList();
    }
    List<String> known = channelsAndSums(settings, header);
    for (LeadSettings.Name name : chosen) {
      leads.add(place(find(name, known, header), settings, header, used));
      names.add(name.text());
    }
    List<Integer> sources =
        settings.average()
            ? everyChannel
            : settings.reference().stream().map(name -> require(name, header)).toList();
    List<Integer> reference = sources.stream().map(channel -> slot(used, channel)).toList();
    String[] channelNames = used.stream().map(header.channels()::get).toArray(String[]::new);
    for (int i = 0; i < leads.size(); i++) {
      if (isChannel(leads.get(i))) {
        channelNames[leads.get(i).channel()] = names.get(i);
      }
    }
    return new LeadMapping(
        used,
        List.of(channelNames),
        settings.bad().stream().map(name -> require(name, header)).toList(),
        List.copyOf(names),
        new Montage.Design(used.size(), leads, reference, settings.average()),
        !reference.isEmpty()
            || leads.size() != used.size()
            || !leads.stream().allMatch(LeadMapping::isChannel));
  }

  private static boolean isChannel(Montage.Lead lead) {
    return lead.minus() == Montage.Lead.REFERENCE && lead.terms().isEmpty();
  }

  /** The names that a lead may use: the recording's channels, and then the sums. */
  private static List<String> channelsAndSums(LeadSettings settings, Block.Header header) {
    List<String> known = new ArrayList<>(header.channels());
    for (LeadSettings.Sum sum : settings.sums()) {
      if (header.channels().stream().anyMatch(sum.name()::matches)) {
        throw new UnsuitableException(
            "%s: %s already has a channel %s; give the lead another name"
                .formatted(sum.name().place(), header.recording(), sum.name().text()));
      }
      known.add(sum.name().text());
    }
    return known;
  }

  /** Turns a lead over the known names into one over the used channels, which it adds to. */
  private static Montage.Lead place(
      Montage.Lead found, LeadSettings settings, Block.Header header, List<Integer> used) {
    int channels = header.channels().size();
    if (found.channel() < channels && found.minus() < channels) {
      return new Montage.Lead(
          slot(used, found.channel()),
          found.minus() == Montage.Lead.REFERENCE ? found.minus() : slot(used, found.minus()));
    }
    List<Montage.Term> terms = new ArrayList<>();
    for (Montage.Term part : found.weights()) {
      if (part.channel() < channels) {
        terms.add(new Montage.Term(slot(used, part.channel()), part.weight()));
        continue;
      }
      for (LeadSettings.Term term : settings.sums().get(part.channel() - channels).terms()) {
        terms.add(
            new Montage.Term(
                slot(used, require(term.channel(), header)), part.weight() * term.weight()));
      }
    }
    return Montage.Lead.sum(terms);
  }

  /** A name is a channel if there is one, and else two channels with a hyphen between them. */
  private static Montage.Lead find(
      LeadSettings.Name name, List<String> known, Block.Header header) {
    int channel = Layout.indexOf(name, known);
    if (channel != Layout.ABSENT) {
      return new Montage.Lead(channel, Montage.Lead.REFERENCE);
    }
    List<Montage.Lead> readings = new ArrayList<>();
    LeadSettings.Name lacking = name;
    for (int hyphen = name.text().indexOf('-');
        hyphen >= 0;
        hyphen = name.text().indexOf('-', hyphen + 1)) {
      LeadSettings.Name left =
          new LeadSettings.Name(name.text().substring(0, hyphen).strip(), name.place());
      LeadSettings.Name right =
          new LeadSettings.Name(name.text().substring(hyphen + 1).strip(), name.place());
      Montage.Lead reading =
          new Montage.Lead(Layout.indexOf(left, known), Layout.indexOf(right, known));
      if (reading.channel() != Layout.ABSENT && reading.minus() != Layout.ABSENT) {
        readings.add(reading);
      } else if (reading.channel() != reading.minus()) {
        lacking = reading.channel() == Layout.ABSENT ? left : right;
      }
    }
    if (readings.isEmpty()) {
      throw Layout.lacking(lacking, header.recording(), known);
    }
    if (readings.stream().distinct().count() > 1) {
      throw new UnsuitableException(
          "%s: %s can be split into two channels of %s in more than one way; rename the channels"
              .formatted(name.place(), name.text(), header.recording()));
    }
    return readings.get(0);
  }

  private static int require(LeadSettings.Name name, Block.Header header) {
    int channel = Layout.indexOf(name, header.channels());
    if (channel == Layout.ABSENT) {
      throw Layout.lacking(name, header.recording(), header.channels());
    }
    return channel;
  }

  private static int slot(List<Integer> used, int channel) {
    if (!used.contains(channel)) {
      used.add(channel);
    }
    return used.indexOf(channel);
  }
}
