package dev.phaselock.jobs.ssvep;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.ssvep.Choice;
import dev.phaselock.dsp.ssvep.Decoder;
import dev.phaselock.dsp.ssvep.EpochBuffer;
import dev.phaselock.dsp.ssvep.Method;
import dev.phaselock.dsp.ssvep.TfskStream;
import dev.phaselock.dsp.ssvep.Trial;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Frequencies;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.PerRate;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.jobs.stage.Stage;
import dev.phaselock.schemas.avro.Decision;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The parsed {@code decode} section, with the subjects' models. */
public final class DecodeFeature implements Feature {
  private final Paradigm paradigm;
  private final Labels labels;
  private final String place;
  private final Map<String, LoadedModel> models;
  private final PerRate<Optional<Decoder>> uncalibrated;

  public DecodeFeature(Setting section, Setup earlier) {
    Paradigm parsed = Paradigms.parse(section);
    paradigm = parsed;
    labels = new Labels(parsed.ids(), section.get("markers"));
    place = section.get("targets").place();
    models =
        parsed instanceof Paradigm.Trials trials && trials.method().learns()
            ? LoadedModel.bySubject(earlier, trials)
            : Map.of();
    uncalibrated =
        new PerRate<>(
            rateHz ->
                parsed instanceof Paradigm.Trials trials
                    ? Decoder.uncalibrated(trials.method(), trials.at(rateHz))
                    : Optional.empty());
  }

  public Paradigm paradigm() {
    return paradigm;
  }

  public Labels labels() {
    return labels;
  }

  @Override
  public List<String> notes() {
    if (!(paradigm instanceof Paradigm.Trials trials)
        || !trials.method().learns()
        || !models.isEmpty()) {
      return List.of();
    }
    String outcome =
        trials
            .method()
            .uncalibrated(trials.targets())
            .map(Method::name)
            .map(name -> "trials are decoded by " + name + ", without calibration")
            .orElse(trials.method().name() + " decodes no trial");
    return List.of(
        "There is no model, so " + outcome + ". Run calibrate, and give its folder to --model.");
  }

  @Override
  public Stage open(Layout layout, Output output) {
    if (paradigm instanceof Paradigm.Trials trials) {
      EpochBuffer buffer = buffer(trials, layout);
      TrialStage.Receiver deciding = receiver(buffer, layout, output);
      return new TrialStage(buffer, labels, output, measuring(trials, deciding, layout, output));
    }
    return words((Paradigm.Words) paradigm, layout, output);
  }

  /** Refuses a recording that the trials do not fit. */
  EpochBuffer buffer(Paradigm.Trials trials, Layout layout) {
    requireRate(layout);
    long lateSamples = SampleClock.samples(layout.maxMarkerDelay(), layout.rateHz());
    return layout.fit(
        place,
        "decode",
        () -> new EpochBuffer(trials.at(layout.rateHz()), layout.leads().size(), lateSamples));
  }

  private void requireRate(Layout layout) {
    new Frequencies(paradigm.frequenciesHz(), place).check(layout, "target frequency");
  }

  /** A labelled trial's response is emitted whether or not it can be decoded. */
  private static TrialStage.Receiver measuring(
      Paradigm.Trials trials, TrialStage.Receiver next, Layout layout, Output output) {
    TrialResponses responses =
        new TrialResponses(layout.subject(), layout.leads(), trials.at(layout.rateHz()));
    return (cue, epoch) -> {
      if (!cue.label().isEmpty()) {
        Trial trial = new Trial(epoch, trials.ids().indexOf(cue.label()));
        responses
            .of(layout.recording(), cue.onsetSample(), output.timeUs(cue.onsetSample()), trial)
            .forEach(output::emit);
      }
      return next.accept(cue, epoch);
    };
  }

  private TrialStage.Receiver receiver(EpochBuffer buffer, Layout layout, Output output) {
    LoadedModel model = models.get(layout.subject());
    if (model != null) {
      int[] order = model.leadsIn(layout);
      TrialStage.Receiver deciding = deciding(model.decoder(), layout, output);
      return (cue, epoch) -> deciding.accept(cue, epoch.reordered(order));
    }
    // Among calibrated subjects, a weaker method for one of them would pass unnoticed.
    Optional<Decoder> fallback =
        models.isEmpty() ? uncalibrated.get(layout.rateHz()) : Optional.empty();
    if (fallback.isPresent()) {
      return deciding(fallback.get(), layout, output);
    }
    String detail =
        "subject "
            + layout.subject()
            + " has no model; run calibrate, and give its folder to --model";
    return (cue, epoch) -> {
      output.event(EventKind.NO_MODEL, cue.onsetSample(), buffer.trialSamples(), "", detail);
      return true;
    };
  }

  private TrialStage.Receiver deciding(Decoder decoder, Layout layout, Output output) {
    return (cue, epoch) -> {
      Optional<Choice> choice = decoder.decide(epoch);
      choice.ifPresent(made -> emit(layout, output, cue, decoder.method(), made));
      return choice.isPresent();
    };
  }

  private Stage words(Paradigm.Words words, Layout layout, Output output) {
    requireRate(layout);
    long latency = SampleClock.samples(words.latency(), layout.rateHz());
    TfskStream stream =
        layout.fit(
            place,
            Paradigm.Words.METHOD,
            () ->
                new TfskStream(
                    words.code(),
                    layout.rateHz(),
                    layout.leads().size(),
                    (word, start) -> {
                      TrialStage.Cue cue = new TrialStage.Cue(Math.max(0, start - latency), "");
                      emit(layout, output, cue, Paradigm.Words.METHOD, word);
                    }));
    return new WordStage(stream, latency);
  }

  private void emit(
      Layout layout, Output output, TrialStage.Cue cue, String method, Choice choice) {
    output.emit(
        new Decision(
            layout.subject(),
            layout.recording(),
            cue.onsetSample(),
            output.timeUs(cue.onsetSample()),
            layout.rateHz(),
            method,
            paradigm.ids().get(choice.target()),
            cue.label(),
            (float) choice.score(),
            (float) choice.margin()));
  }
}
