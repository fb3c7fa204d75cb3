package dev.phaselock.jobs.ssvep;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.dsp.ssvep.Decoder;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.LeadSettings;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.jobs.stage.UnsuitableException;
import dev.phaselock.schemas.Limits;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** A model that fits the configuration, as a decoder and the recordings that it can take. */
record LoadedModel(String file, String digest, Channels channels, Decoder decoder) {
  private static final String REMEDY = "; use the calibration's, or run calibrate again";

  /** Throws {@link SettingsException} for a model that is damaged or has other settings. */
  static Map<String, LoadedModel> bySubject(Setup setup, Paradigm.Trials trials) {
    Map<String, LoadedModel> models = new HashMap<>();
    for (Map.Entry<String, String> file : setup.modelFiles().entrySet()) {
      String name = file.getKey();
      Model model = ModelFile.read(name, file.getValue()).orElse(null);
      LoadedModel other =
          model == null
              ? null
              : models.put(
                  model.subject(), load(name, file.getValue(), model, trials, setup.leads()));
      if (other != null) {
        throw new SettingsException(
            "%s and %s are models of the same subject; keep one in the folder"
                .formatted(other.file, name));
      }
    }
    return models;
  }

  /** Where the model's channels are among a recording's. Refuses other channels or another rate. */
  int[] leadsIn(Layout layout) {
    Channels recorded = new Channels(layout.rateHz(), layout.leads());
    channels
        .difference(recorded)
        .ifPresent(
            difference -> {
              throw new UnsuitableException(
                  "the model %s does not fit %s, which %s; run calibrate on recordings like it"
                      .formatted(file, layout.recording(), difference));
            });
    return channels.within(recorded);
  }

  private static void requireSettings(
      String file, Map<String, String> saved, Map<String, String> configured) {
    Map<String, String> calibrated = new HashMap<>();
    saved.forEach((key, value) -> calibrated.put(composed(key), composed(String.valueOf(value))));
    configured.forEach(
        (key, value) -> {
          if (!composed(value).equals(calibrated.get(composed(key)))) {
            throw new SettingsException(
                "%s: this model was calibrated with %s %s, but the configuration has %s%s"
                    .formatted(
                        file, key, calibrated.getOrDefault(composed(key), "unset"), value, REMEDY));
          }
        });
  }

  /** Systems differ in whether an accented letter is one character or two. */
  private static String composed(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFC);
  }

  private static LoadedModel load(
      String file, String text, Model model, Paradigm.Trials trials, LeadSettings leads) {
    requireSettings(file, model.settings(), Model.settings(trials, leads));
    Channels channels = new Channels(model.rateHz(), model.channels());
    List<String> configured = leads.channels().stream().map(LeadSettings.Name::text).toList();
    if (!configured.isEmpty()) {
      channels
          .difference(new Channels(model.rateHz(), configured))
          .ifPresent(
              difference -> {
                throw new SettingsException(
                    file
                        + ": this model's channels do not fit the configuration, which "
                        + difference
                        + REMEDY);
              });
    }
    double highestHz = trials.frequenciesHz().stream().max(Double::compare).orElseThrow();
    if (model.rateHz() <= 2 * highestHz || model.rateHz() > Limits.MAX_RATE_HZ) {
      throw ModelFile.damaged(file, "its rate is " + Numbers.plain(model.rateHz()) + " Hz");
    }
    if (!Decoder.serve(model.parameters(), trials.rule())) {
      throw new SettingsException(
          file
              + ": this model is from release 0.1.0, and gives no probability, which 'confidence' and 'hop' need; run calibrate again");
    }
    try {
      return new LoadedModel(
          file,
          UUID.nameUUIDFromBytes(text.getBytes(StandardCharsets.UTF_8)).toString(),
          channels,
          Decoder.calibrated(
              trials.method(),
              trials.at(model.rateHz()),
              model.channels().size(),
              model.parameters(),
              trials.rule()));
    } catch (IllegalArgumentException e) {
      throw ModelFile.damaged(file, String.valueOf(e.getMessage()));
    }
  }
}
