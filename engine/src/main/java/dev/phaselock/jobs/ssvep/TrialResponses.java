package dev.phaselock.jobs.ssvep;

import dev.phaselock.dsp.ssvep.Experiment;
import dev.phaselock.dsp.ssvep.Response;
import dev.phaselock.dsp.ssvep.Trial;
import dev.phaselock.schemas.Floats;
import dev.phaselock.schemas.avro.TrialResponse;
import java.util.List;

/** Makes the records of {@code responses} from one subject's labelled trials. */
public record TrialResponses(String subject, List<String> leads, Experiment experiment) {
  /** A trial without a target has none. */
  public List<TrialResponse> of(String recording, long onsetSample, long timeUs, Trial trial) {
    if (!trial.hasTarget()) {
      return List.of();
    }
    return Response.of(experiment, trial).stream()
        .map(
            response ->
                new TrialResponse(
                    subject,
                    recording,
                    onsetSample,
                    timeUs,
                    experiment.rateHz(),
                    leads,
                    experiment.targets().get(trial.target()).id(),
                    response.frequencyHz(),
                    Floats.of(response.phaseDeg()),
                    Floats.of(response.amplitudeUv())))
        .toList();
  }
}
