package dev.phaselock.jobs.ssvep;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.ssvep.Decoder;
import dev.phaselock.dsp.ssvep.Epoch;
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
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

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
    labels =
        new Labels(
            parsed.ids(),
            section.get("markers"),
            parsed instanceof Paradigm.Trials each && each.rule().declines());
    place = section.get("targets").place();
    models =
        parsed instanceof Paradigm.Trials trials && trials.method().learns()
            ? LoadedModel.bySubject(earlier, trials)
            : Map.of();
    uncalibrated =
        new PerRate<>(
            rateHz ->
                parsed instanceof Paradigm.Trials trials
                    ? Decoder.uncalibrated(trials.method(), trials.at(rateHz), trials.rule())
                    : Optional.empty());
  }

  public Paradigm paradigm() {
    return paradigm;
  }

  public Labels labels() {
    return labels;
  }

  /** Version 2 adds how far each waiting trial has got. */
  @Override
  public int stateVersion() {
    return 2;
  }

  /** Only a subject's own model counts, so calibrating one person restarts nobody else. */
  @Override
  public Optional<String> settingsOf(String subject, String section) {
    return Optional.of(section + modelOf(subject).map(model -> " " + model.digest()).orElse(""));
  }

  @Override
  public List<String> notes() {
    if (!(paradigm instanceof Paradigm.Trials trials) || !trials.method().learns()) {
      return List.of();
    }
    LoadedModel pooled = models.get(Model.ANYONE);
    if (pooled != null) {
      return List.of(
          "A subject without a model is decoded by the pooled one, " + pooled.file() + ".");
    }
    if (!models.isEmpty()) {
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
    DecisionRecords decisions = new DecisionRecords(paradigm, layout, output);
    if (!(paradigm instanceof Paradigm.Trials trials)) {
      return words((Paradigm.Words) paradigm, layout, decisions);
    }
    if (trials.rule().slides()) {
      return sliding(trials, layout, decisions);
    }
    EpochBuffer buffer = buffer(trials, layout);
    TrialStage.Receiver receiver =
        decoding(layout, decisions)
            .<TrialStage.Receiver>map(decoding -> decoding)
            .orElse(
                (cue, epoch, window) -> {
                  output.event(
                      EventKind.NO_MODEL,
                      cue.onsetSample(),
                      buffer.trialSamples(),
                      "",
                      noModel(layout));
                  return true;
                });
    return new TrialStage(buffer, labels, output, receiver, measuring(trials, layout, output));
  }

  /** Refuses a recording that the trials do not fit. */
  EpochBuffer buffer(Paradigm.Trials trials, Layout layout) {
    return buffer(trials, layout, SampleClock.samples(layout.maxMarkerDelay(), layout.rateHz()));
  }

  private EpochBuffer buffer(Paradigm.Trials trials, Layout layout, long lateSamples) {
    requireRate(layout);
    return layout.fit(
        place,
        "decode",
        () -> new EpochBuffer(trials.at(layout.rateHz()), layout.leads().size(), lateSamples));
  }

  private void requireRate(Layout layout) {
    new Frequencies(paradigm.frequenciesHz(), place).check(layout, "target frequency");
  }

  /** A labelled trial's response is emitted whether or not it can be decoded. */
  private static BiConsumer<TrialStage.Cue, Epoch> measuring(
      Paradigm.Trials trials, Layout layout, Output output) {
    TrialResponses responses =
        new TrialResponses(layout.subject(), layout.leads(), trials.at(layout.rateHz()));
    return (cue, epoch) -> {
      Trial trial = new Trial(epoch, trials.ids().indexOf(cue.label()));
      responses
          .of(layout.recording(), cue.onsetSample(), output.timeUs(cue.onsetSample()), trial)
          .forEach(output::emit);
    };
  }

  /** Empty if the subject needs a model and has none. */
  private Optional<TrialDecoding> decoding(Layout layout, DecisionRecords decisions) {
    LoadedModel model = modelOf(layout.subject()).orElse(null);
    if (model != null) {
      return Optional.of(new TrialDecoding(model.decoder(), model.leadsIn(layout), decisions));
    }
    // Among calibrated subjects, a weaker method for one of them would pass unnoticed.
    Optional<Decoder> fallback =
        models.isEmpty() ? uncalibrated.get(layout.rateHz()) : Optional.empty();
    return fallback.map(decoder -> new TrialDecoding(decoder, allLeads(layout), decisions));
  }

  private Optional<LoadedModel> modelOf(String subject) {
    return Optional.ofNullable(models.getOrDefault(subject, models.get(Model.ANYONE)));
  }

  private static int[] allLeads(Layout layout) {
    return IntStream.range(0, layout.leads().size()).toArray();
  }

  private static String noModel(Layout layout) {
    return "subject "
        + layout.subject()
        + " has no model; run calibrate, and give its folder to --model";
  }

  private Stage sliding(Paradigm.Trials trials, Layout layout, DecisionRecords decisions) {
    Paradigm.Trials unmarked =
        new Paradigm.Trials(
            trials.method(), trials.targets(), Duration.ZERO, trials.window(), trials.tuning());
    EpochBuffer buffer = buffer(unmarked, layout, 0);
    Output output = decisions.output();
    TrialDecoding decoding = decoding(layout, decisions).orElse(null);
    if (decoding != null) {
      return new GazeStage(
          buffer,
          decoding.order(),
          decoding.decoder().follow(),
          output,
          (choice, start) -> decoding.emit(new TrialStage.Cue(start, ""), choice));
    }
    // As with trials, each gaze that could have been decoded gets an event.
    return new GazeStage(
        buffer,
        allLeads(layout),
        uncalibrated.get(layout.rateHz()).orElseThrow().follow(),
        output,
        (choice, start) ->
            output.event(EventKind.NO_MODEL, start, buffer.trialSamples(), "", noModel(layout)));
  }

  private Stage words(Paradigm.Words words, Layout layout, DecisionRecords decisions) {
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
                      decisions.emit(cue, Paradigm.Words.METHOD, word);
                    }));
    return new WordStage(stream, latency);
  }
}
