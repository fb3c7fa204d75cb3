package dev.phaselock.jobs.ssvep;

import dev.phaselock.dsp.ssvep.Choice;
import dev.phaselock.dsp.ssvep.Decoder;
import dev.phaselock.dsp.ssvep.Epoch;
import java.util.List;
import java.util.Optional;

/**
 * Decides a recording's trials.
 *
 * @param order the leads that the decoder takes
 */
record TrialDecoding(Decoder decoder, int[] order, DecisionRecords decisions)
    implements TrialStage.Receiver {
  @Override
  public List<Integer> earlyWindows() {
    List<Integer> all = decoder.windowSamples();
    return all.subList(0, all.size() - 1);
  }

  @Override
  public boolean accept(TrialStage.Cue cue, Epoch epoch, int window) {
    Optional<Choice> choice = decoder.decide(epoch.reordered(order), window);
    choice.ifPresent(made -> emit(cue, made));
    return choice.isPresent();
  }

  void emit(TrialStage.Cue cue, Choice choice) {
    decisions.emit(cue, decoder.method(), choice);
  }
}
