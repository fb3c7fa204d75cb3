package dev.phaselock.jobs.intake;

import dev.phaselock.dsp.leads.FlatMask;
import dev.phaselock.dsp.leads.Montage;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.Saveable;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.function.Consumer;

/** Makes the leads of repaired channels, for some or all of the stages. */
final class LeadPath implements Saveable {
  /** For a second path, whose leads the first has already spoken of. */
  static final FlatMask.Listener SILENT =
      new FlatMask.Listener() {
        @Override
        public void flat(int channel, long sample, float valueUv) {}

        @Override
        public void recovered(int channel, long sample, long flatFor) {}
      };

  private final boolean derived;
  private final Montage montage;
  private final Consumer<Samples> receiver;

  /**
   * A lead can be flat though its channels move: the reference itself, or two bridged electrodes.
   */
  private final FlatMask flatLeads;

  LeadPath(
      LeadMapping mapping, int flatSamples, FlatMask.Listener events, Consumer<Samples> receiver) {
    this.receiver = receiver;
    derived = mapping.derived();
    montage = new Montage(mapping.montage());
    flatLeads = new FlatMask(mapping.leadNames().size(), flatSamples, events, receiver);
  }

  void add(Samples channels) {
    if (derived) {
      flatLeads.add(montage.apply(channels));
    } else {
      receiver.accept(channels);
    }
  }

  /** Leaves these channels out of the reference from the next sample. */
  void exclude(boolean[] channels) {
    montage.exclude(channels);
  }

  void endSegment() {
    montage.endSegment();
    flatLeads.endSegment();
  }

  @Override
  public void save(StateWriter out) {
    montage.save(out);
    flatLeads.save(out);
  }

  void restore(StateReader in) {
    montage.restore(in);
    flatLeads.restore(in);
  }
}
