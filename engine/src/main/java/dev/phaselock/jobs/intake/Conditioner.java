package dev.phaselock.jobs.intake;

import dev.phaselock.dsp.kernel.Scratch;
import dev.phaselock.dsp.leads.FlatMask;
import dev.phaselock.dsp.leads.Montage;
import dev.phaselock.dsp.leads.Repair;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.schemas.Block;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Takes a recording's channels to its leads: picks them, repairs them, masks flat ones and
 * references them.
 */
final class Conditioner {
  /** Raise it when {@link #save} changes, and read the earlier versions. */
  static final int STATE_VERSION = 1;

  private static final double FLAT_SECONDS = 2;
  private static final Scratch PICKED = new Scratch();

  private final int[] used;
  private final boolean picks;
  private final ChannelEvents events;
  private final Repair repair;
  private final FlatMask flatChannels;
  private final Montage montage;

  /**
   * A lead can be flat though its channels move: the reference itself, or two bridged electrodes.
   */
  private final FlatMask flatLeads;

  Conditioner(
      LeadMapping mapping,
      Block.Header header,
      int maxFill,
      Output output,
      Consumer<Samples> receiver) {
    used = mapping.used().stream().mapToInt(Integer::intValue).toArray();
    picks = !Arrays.equals(used, IntStream.range(0, header.channels().size()).toArray());
    int flatSamples = (int) Math.max(2, Math.round(FLAT_SECONDS * header.rateHz()));
    events = new ChannelEvents(usedNames(mapping, header), output);
    montage = new Montage(mapping.montage());
    flatLeads =
        new FlatMask(
            mapping.leadNames().size(),
            flatSamples,
            new ChannelEvents(mapping.leadNames(), output),
            receiver);
    flatChannels =
        new FlatMask(used.length, flatSamples, events, mapping.derived() ? this::derive : receiver);
    repair =
        new Repair(
            used.length, maxFill, Math.max(flatSamples, maxFill + 1), events, flatChannels::add);
  }

  /** A channel that is also a lead is spelled as the configuration does. */
  private static List<String> usedNames(LeadMapping mapping, Block.Header header) {
    String[] names = mapping.used().stream().map(header.channels()::get).toArray(String[]::new);
    for (int i = 0; i < mapping.leadNames().size(); i++) {
      Montage.Lead lead = mapping.montage().leads().get(i);
      if (lead.minus() == Montage.Lead.REFERENCE) {
        names[lead.channel()] = mapping.leadNames().get(i);
      }
    }
    return List.of(names);
  }

  private void derive(Samples channels) {
    flatLeads.add(montage.apply(channels));
  }

  /** Takes at least one sample of all the recording's channels. */
  void add(Samples samples) {
    if (!picks) {
      repair.add(samples);
      return;
    }
    float[] picked = PICKED.atLeast(samples.count() * used.length);
    for (int n = 0, row = samples.offset(); n < samples.count(); n++, row += samples.leads()) {
      for (int c = 0; c < used.length; c++) {
        picked[n * used.length + c] = samples.values()[row + used[c]];
      }
    }
    repair.add(new Samples(samples.firstSample(), samples.count(), used.length, picked, 0, false));
  }

  /** Stands in for the samples of a gap that is short enough to interpolate. */
  void addShortGap(long from, int length) {
    events.shortGap(from, length);
    float[] missing = new float[length * used.length];
    Arrays.fill(missing, Float.NaN);
    repair.add(new Samples(from, length, used.length, missing, 0, false));
  }

  void endSegment() {
    repair.endSegment();
    flatChannels.endSegment();
    montage.endSegment();
    flatLeads.endSegment();
  }

  void save(StateWriter out) {
    repair.save(out);
    flatChannels.save(out);
    montage.save(out);
    flatLeads.save(out);
  }

  void restore(StateReader in) {
    repair.restore(in);
    flatChannels.restore(in);
    montage.restore(in);
    flatLeads.restore(in);
  }
}
