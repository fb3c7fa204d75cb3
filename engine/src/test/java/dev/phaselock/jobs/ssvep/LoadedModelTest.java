package dev.phaselock.jobs.ssvep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.text.Yaml;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.avro.Decision;
import dev.phaselock.schemas.avro.Event;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoadedModelTest {
  private static final String MODEL = new MadeTrials().model();
  private static final Map<String, String> MODELS =
      Map.of("s1.json", MODEL, "notes.json", "{\"lab\": 1}");
  private static final Setup SETUP = MadeTrials.setup(MadeTrials.CONFIG, MODELS);

  /** Release 0.1.0 wrote the model, and gave these scores with it. */
  @Test
  void aModelOfTheFirstReleaseDecidesAsItDid() throws IOException {
    float[] scores = {
      40.41185f,
      45.061737f,
      43.77455f,
      42.51828f,
      40.17522f,
      36.90888f,
      39.861065f,
      37.465466f,
      36.791065f,
      41.830112f,
      44.347916f,
      42.385326f
    };
    Map<String, String> models;
    try (InputStream in = getClass().getResourceAsStream("model-0.1.0.json")) {
      models = Map.of("s1.json", new String(in.readAllBytes(), StandardCharsets.UTF_8));
    }
    List<Decision> decisions =
        MadeTrials.decisions(new MadeTrials().run(MadeTrials.setup(MadeTrials.CONFIG, models)));
    assertThat(decisions)
        .hasSize(scores.length)
        .allMatch(each -> Float.isNaN(each.getProbability()));
    for (int i = 0; i < scores.length; i++) {
      assertThat(decisions.get(i).getTarget()).isEqualTo(decisions.get(i).getExpected());
      assertThat(decisions.get(i).getScore()).isCloseTo(scores[i], within(1e-4f));
    }
    assertThatThrownBy(() -> MadeTrials.setup(MadeTrials.CONFIG + "  confidence: 0.9", models))
        .hasMessageContainingAll("s1.json", "run calibrate again");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          latency: 100ms       | latency: 140ms      | latency 100ms, but the configuration has 140ms
          window: 1s           | window: 0.5s        | window 1000ms, but the configuration has 500ms
          window: 1s           | method: tdca        | method auto, but the configuration has tdca
          frequency: 11        | frequency: 12       | target b 11 Hz at 0 deg, but the configuration has 12 Hz
          max-marker-delay: 4s | reference: average  | reference none, but the configuration has average
          max-marker-delay: 4s | channels: [Oz]      | has no channel O1
          """)
  void otherSettingsAreRefusedBeforeTheRun(String from, String to, String complaint) {
    assertThatThrownBy(() -> MadeTrials.setup(MadeTrials.CONFIG.replace(from, to), MODELS))
        .isInstanceOf(SettingsException.class)
        .hasMessageContainingAll("s1.json", complaint);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "version" : 2     | "version" : 3             | has version 3
          "whitener"        | "other"                   | 'whitener' is missing
          "whitener" : [    | "whitener" : [[1],        | 'whitener' has the wrong size
          "whitener" : [    | "whitener" : [null,       | a value is missing
          "rate_hz" : 100.0 | "rate_hz" : 200           | wrong size
          "subject"         | subject                   | not valid JSON at line 4
          """)
  void aDamagedModelIsRefusedByName(String from, String to, String complaint) {
    assertThatThrownBy(
            () -> MadeTrials.setup(MadeTrials.CONFIG, Map.of("s1.json", MODEL.replace(from, to))))
        .isInstanceOf(SettingsException.class)
        .hasMessageContainingAll("s1.json", complaint);
  }

  @ParameterizedTest
  @CsvSource({"200, O1, has a rate of 200 Hz in place of 100 Hz", "100, O2, has no channel O1"})
  void anotherRateOrChannelIsThatRecordingsError(double rateHz, String channel, String complaint) {
    MadeTrials made = new MadeTrials();
    made.header = new Block.Header("s1", "r2", "test", rateHz, List.of("Oz", channel));
    assertThat(made.run(SETUP))
        .singleElement()
        .isInstanceOfSatisfying(
            Event.class,
            error -> assertThat(error.getDetail()).contains("s1.json", "r2", complaint));
  }

  @Test
  void aFoldersOtherFilesAreLeftAlone(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("S1.JSON"), MODEL);
    Files.write(folder.resolve("._S1.json"), new byte[] {0, 5, 22, 7});
    Files.createDirectory(folder.resolve("old.json"));
    Setup setup = Config.of(new Yaml("lab.yaml", MadeTrials.CONFIG)).withModels(folder).parse();

    assertThat(MadeTrials.decisions(new MadeTrials().run(setup)))
        .hasSize(12)
        .allMatch(decision -> decision.getMethod().equals("auto"));
  }

  @Test
  void anAccentMayBeOneCharacterOrTwo() {
    String model = MODEL.replace("a, b, c", "a, b, e\u0301").replace("target c", "target e\u0301");
    Setup setup =
        MadeTrials.setup(
            MadeTrials.CONFIG.replace("id: c", "id: \u00e9"), Map.of("s1.json", model));

    assertThat(MadeTrials.decisions(new MadeTrials().run(setup))).hasSize(8);
  }

  @Test
  void channelsAreFoundByNameInAnyOrder() {
    MadeTrials swapped = new MadeTrials();
    swapped.header = new Block.Header("s1", "r1", "test", 100, List.of("EEG O1", "OZ."));
    float[] original = swapped.samples.clone();
    for (int i = 0; i < original.length; i++) {
      swapped.samples[i] = original[i ^ 1];
    }
    assertThat(MadeTrials.decisions(swapped.run(SETUP)))
        .hasSize(12)
        .isEqualTo(MadeTrials.decisions(new MadeTrials().run(SETUP)));
  }

  @Test
  void aSubjectWithoutAModelGetsEventsAndNoGuess() {
    MadeTrials stranger = new MadeTrials();
    stranger.header = new Block.Header("s2", "r1", "test", 100, List.of("Oz", "O1"));
    Setup noModels = MadeTrials.setup(MadeTrials.CONFIG + "  method: etrca\n", Map.of());
    for (List<SpecificRecord> records : List.of(stranger.run(SETUP), stranger.run(noModels))) {
      assertThat(MadeTrials.decisions(records)).isEmpty();
      assertThat(MadeTrials.events(records))
          .hasSize(12)
          .extracting(Event::getKind)
          .containsOnly("no-model");
    }
  }
}
