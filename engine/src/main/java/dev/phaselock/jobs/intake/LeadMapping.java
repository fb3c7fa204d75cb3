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
 * @param derived whether the leads are anything but those channels themselves
 */
record LeadMapping(
    List<Integer> used, List<String> leadNames, Montage.Design montage, boolean derived) {

  /** Throws {@link UnsuitableException} if the recording lacks a channel. */
  static LeadMapping of(LeadSettings settings, Block.Header header) {
    List<Integer> used = new ArrayList<>();
    List<Integer> everyChannel = IntStream.range(0, header.channels().size()).boxed().toList();
    List<Montage.Lead> leads = new ArrayList<>();
    if (settings.channels().isEmpty()) {
      used.addAll(everyChannel);
      everyChannel.forEach(channel -> leads.add(new Montage.Lead(channel, Montage.Lead.REFERENCE)));
    }
    for (LeadSettings.Name name : settings.channels()) {
      Montage.Lead found = find(name, header);
      leads.add(
          new Montage.Lead(
              slot(used, found.channel()),
              found.minus() == Montage.Lead.REFERENCE ? found.minus() : slot(used, found.minus())));
    }
    List<Integer> sources =
        settings.average()
            ? everyChannel
            : settings.reference().stream().map(name -> require(name, header)).toList();
    List<Integer> reference = sources.stream().map(channel -> slot(used, channel)).toList();
    List<String> names =
        settings.channels().isEmpty()
            ? header.channels()
            : settings.channels().stream().map(LeadSettings.Name::text).toList();
    boolean derived =
        !reference.isEmpty()
            || leads.size() != used.size()
            || leads.stream().anyMatch(lead -> lead.minus() != Montage.Lead.REFERENCE);
    return new LeadMapping(
        used,
        names,
        new Montage.Design(used.size(), leads, reference, settings.average()),
        derived);
  }

  /** A name is a channel if there is one, and else two channels with a hyphen between them. */
  private static Montage.Lead find(LeadSettings.Name name, Block.Header header) {
    int channel = Layout.indexOf(name, header.channels());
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
          new Montage.Lead(
              Layout.indexOf(left, header.channels()), Layout.indexOf(right, header.channels()));
      if (reading.channel() != Layout.ABSENT && reading.minus() != Layout.ABSENT) {
        readings.add(reading);
      } else if (reading.channel() != reading.minus()) {
        lacking = reading.channel() == Layout.ABSENT ? left : right;
      }
    }
    if (readings.isEmpty()) {
      throw Layout.lacking(lacking, header.recording(), header.channels());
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
