package dev.phaselock.jobs.quality;

import static dev.phaselock.jobs.quality.Faults.during;
import static dev.phaselock.jobs.quality.Faults.hiss;
import static dev.phaselock.jobs.quality.Faults.pop;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.dsp.quality.ChannelState;
import dev.phaselock.jobs.config.Configs;
import dev.phaselock.jobs.intake.Recording;
import dev.phaselock.jobs.stage.Mark;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.Notice;
import dev.phaselock.schemas.avro.AnalyticSpan;
import dev.phaselock.schemas.avro.Event;
import dev.phaselock.schemas.avro.PhaseWindow;
import dev.phaselock.schemas.avro.PlvWindow;
import dev.phaselock.schemas.avro.QualityWindow;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What follows from a finding, for the leads and for the features. */
class ActionTest {
  private static final Eeg REST = Eeg.resting(8, 250, 40);
  private static final List<String> BUT_CZ =
      REST.channels().stream().filter(name -> !name.equals("Cz")).toList();
  private static final String FEATURES =
      """
      phase: {frequencies: [10]}
      analytic: {bands: [alpha], ensemble: 1}
      plv: {window: 2s, hop: 1s}
      """;
  private static final Notice CZ_IS_BAD = new Notice("bad-channel", 0, 0, "Cz", "");

  private final Eeg loose = REST.plus("Cz", during(15.1, 99, hiss(new Random(1), 3000)));

  @ParameterizedTest
  @ValueSource(strings = {"none", "average", "[C3, C4]"})
  void flagChangesNoValueWhileNoChannelIsNoisy(String reference) {
    Eeg popping = REST.plus("Cz", pop(10, 2000, 0.2)).plusEverywhere(pop(20, 500, 0.1));
    String yaml = FEATURES + "reference: " + reference;
    Findings flag = popping.run(yaml);
    Findings off = popping.run(yaml + "\nquality: {action: off}");
    assertThat(flag.events("artefact")).isNotEmpty();
    for (Class<?> kind : List.of(PhaseWindow.class, AnalyticSpan.class, PlvWindow.class)) {
      assertThat(flag.only(kind).toString()).isEqualTo(off.only(kind).toString());
    }
    assertThat(off.only(QualityWindow.class)).isEmpty();
    assertThat(off.only(Event.class)).extracting(Event::getKind).containsOnly("clock", "end");
  }

  @Test
  void flagGivesEachPhaseWithTheLastSampleOfItsWindow() {
    List<SpecificRecord> records = new ArrayList<>();
    Setup setup = Configs.lab(FEATURES + "reference: average").parse();
    Recording recording = Recording.start(setup, loose.block(0, 1), records::add);
    int windows = 0;
    for (int n = 1; n < 25 * 250; n++) {
      records.clear();
      recording.add(loose.block(n, n + 1));
      for (PhaseWindow window : new Findings(250, records).only(PhaseWindow.class)) {
        assertThat(window.getSample() + 249).isEqualTo(n);
        windows++;
      }
    }
    assertThat(windows).isGreaterThan(80);
  }

  @ParameterizedTest
  @ValueSource(strings = {"flag", "reject"})
  void aLooseElectrodeLeavesTheAverageOfPlvFromItsOnset(String action) {
    // The simulated channels share alpha, and have nothing in common in beta.
    String yaml = FEATURES.replace("alpha", "beta") + "reference: average\nquality: ";
    Findings without = REST.only(BUT_CZ).run(yaml + "off");
    Findings found = loose.run(yaml + action);
    assertThat(found.plv("C3", "O1", 15)).isCloseTo(without.plv("C3", "O1", 15), within(0.01));
    assertThat(loose.run(yaml + "off").plv("C3", "O1", 15) - without.plv("C3", "O1", 15))
        .isGreaterThan(0.5);
  }

  @Test
  void aChannelLeavesAndRejoinsTheAverageWithoutAStep() {
    Eeg passing = REST.plus("Cz", during(10, 20, hiss(new Random(1), 3000)));
    Probe probe = Probe.of(passing, "reference: average", true);
    assertThat(probe.findings.events("recovered", "Cz")).hasSize(1);
    for (int n = 1; n < passing.samples(); n++) {
      // The offsets differ by millivolts, and the noise would leave 375 µV in every lead.
      assertThat(probe.value(n, 0)).isCloseTo(probe.value(n - 1, 0), within(40f));
    }
  }

  @Test
  void theAverageStaysWholeWhenEveryChannelIsNoisy() {
    Eeg bad = REST;
    for (String channel : REST.channels()) {
      bad = bad.plus(channel, hiss(new Random(channel.hashCode()), 1000));
    }
    Probe probe = Probe.of(bad, "reference: average", false);
    Probe off = Probe.of(bad, "reference: average\nquality: off", false);
    assertThat(probe.findings.events("noisy")).hasSize(8);
    assertThat(probe.value(5001, 0) - probe.value(5000, 0))
        .isCloseTo(off.value(5001, 0) - off.value(5000, 0), within(0.01f));
  }

  @ParameterizedTest
  @ValueSource(strings = {"average", "[Cz, C4]"})
  void aDeclaredChannelIsInNoReference(String reference) {
    String yaml = "reference: " + reference + "\n";
    Probe without = Probe.of(REST.only(BUT_CZ), yaml.replace("Cz, ", "") + "quality: off", false);
    for (Probe probe :
        List.of(
            Probe.of(loose, yaml + "bad: [cz]", false),
            Probe.of(loose, yaml, true, CZ_IS_BAD),
            Probe.of(loose, yaml + "bad: Cz\nquality: off", false))) {
      assertThat(probe.lead(0)).isEqualTo(without.lead(0));
      assertThat(probe.findings.events("noisy")).isEmpty();
    }
    assertThat(loose.run(yaml, CZ_IS_BAD).states("Cz")).containsOnly(ChannelState.BAD);
  }

  @Test
  void offIgnoresWhatTheFileDeclares() {
    String yaml = "reference: average\nquality: off";
    assertThat(Probe.of(loose, yaml, false, CZ_IS_BAD).lead(0))
        .isEqualTo(Probe.of(loose, yaml, false).lead(0));
  }

  @Test
  void aChannelThatIsNoEegKeepsItsValuesAndIsNeitherJudgedNorAveraged() {
    Probe probe =
        Probe.of(
            loose,
            "reference: average\nquality: reject",
            false,
            new Notice("not-eeg", 0, 0, "Cz", ""));
    assertThat(probe.lead(0))
        .isEqualTo(Probe.of(REST.only(BUT_CZ), "reference: average", false).lead(0));
    assertThat(probe.lead(2)).doesNotContain(Float.NaN);
    assertThat(probe.findings.only(QualityWindow.class).get(0).getChannels()).isEqualTo(BUT_CZ);
  }

  @Test
  void aDeclarationOutlastsIdlenessAndARestore() {
    List<SpecificRecord> records = new ArrayList<>();
    Setup setup = Configs.lab("{}").parse();
    Recording recording =
        Recording.start(setup, REST.block(0, 500, List.of(), List.of(CZ_IS_BAD)), records::add);
    recording.idle();
    Recording.restore(setup, recording.save(), records::add).add(REST.block(500, REST.samples()));
    assertThat(new Findings(250, records).states("Cz")).hasSize(40).containsOnly(ChannelState.BAD);
  }

  @Test
  void aListedReferenceThatGoesBadIsAWarningAndMarksEveryLead() {
    Probe probe = Probe.of(loose, "channels: [C3, O1-O2]\nreference: [Cz]", false);
    assertThat(probe.findings.events("warning", "Cz"))
        .singleElement()
        .extracting(Event::getDetail)
        .asString()
        .contains("noisy", "reference");
    assertThat(probe.marks)
        .contains(new Mark(0, 5000, 5250))
        .allMatch(mark -> mark.lead() == 0 && mark.to() > 14.5 * 250);
    assertThat(REST.run("reference: [Cz]\nbad: [Cz]").events("warning", "Cz")).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.03, 0.5, 1000})
  void rejectLetsNoJumpRingIntoSettledRows(double decayS) {
    String yaml = FEATURES + "quality: reject";
    List<AnalyticSpan> clean = REST.run(yaml).only(AnalyticSpan.class);
    Findings found = REST.plusEverywhere(pop(20.07, 20_000, decayS)).run(yaml);
    int settled = 0;
    for (int i = 0; i < clean.size(); i++) {
      AnalyticSpan span = found.only(AnalyticSpan.class).get(i);
      for (int k = 0; k < span.getSettled().size(); k++) {
        if (span.getSettled().get(k)) {
          settled++;
          assertThat(span.getAmplitudeUv().get(k))
              .isCloseTo(clean.get(i).getAmplitudeUv().get(k), within(0.5f));
        }
      }
    }
    assertThat(settled).isGreaterThan(5000);
    assertThat(found.only(PlvWindow.class))
        .filteredOn(
            window -> window.getStartSample() / 250 == 19 || window.getStartSample() / 250 == 20)
        .hasSize(2)
        .allSatisfy(window -> assertThat(window.getSettled()).containsOnly(false));
  }

  @Test
  void rejectEmptiesJustWhatTheEventsSay() {
    Probe probe = Probe.of(REST.plus("C3", pop(10, 500, 0.1)), "quality: reject\nbad: [Cz]", false);
    for (int n = 0; n < REST.samples(); n++) {
      assertThat(Float.isNaN(probe.value(n, 0)))
          .isEqualTo(probe.findings.marks("C3", (n + 0.5) / 250));
    }
    assertThat(probe.lead(0)).contains(Float.NaN);
    assertThat(probe.lead(1)).doesNotContain(Float.NaN);
    assertThat(probe.lead(2)).containsOnly(Float.NaN);
  }

  @Test
  void aDeviceWithoutAReferenceIsWarnedOfUnlessTheLeadsHaveOne() {
    Notice free = new Notice("reference-free", 0, 0, "", "");
    assertThat(REST.run("{}", free).events("warning"))
        .singleElement()
        .extracting(Event::getDetail)
        .asString()
        .contains("BioSemi", "reference");
    assertThat(REST.run("reference: average", free).events("warning")).isEmpty();
    assertThat(REST.run("channels: [C3-C4]", free).events("warning")).isEmpty();
  }
}
