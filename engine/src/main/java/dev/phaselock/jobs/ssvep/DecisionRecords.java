package dev.phaselock.jobs.ssvep;

import dev.phaselock.dsp.ssvep.Choice;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.schemas.avro.Decision;

/** Emits one recording's choices as records of {@code decisions}. */
record DecisionRecords(Paradigm paradigm, Layout layout, Output output) {
  void emit(TrialStage.Cue cue, String method, Choice choice) {
    output.emit(
        new Decision(
            layout.subject(),
            layout.recording(),
            cue.onsetSample(),
            output.timeUs(cue.onsetSample()),
            layout.rateHz(),
            method,
            paradigm.idOf(choice.target()),
            cue.label(),
            (float) choice.score(),
            (float) choice.margin(),
            (float) choice.probability(),
            choice.windowS()));
  }
}
