package dev.phaselock.jobs.quality;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.jobs.config.Configs;
import dev.phaselock.schemas.avro.Event;
import dev.phaselock.schemas.avro.PlvWindow;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LeadsTest {
  private static final Eeg REST = Eeg.resting(5, 100, 20);
  private static final String LEADS = "leads: {lap: {Cz: 1, c3: -0.5, C4: -1/2}, mid: [Fz, Pz]}\n";

  private static double at(int n, String channel) {
    return REST.value(n, channel);
  }

  @Test
  void aSumIsMadeOfReferencedChannelsAndServesWhereAChannelDoes() {
    Probe probe = Probe.of(REST, LEADS + "channels: [LAP, mid, C3-mid]\nreference: [C4]", false);
    assertThat(probe.leads).containsExactly("LAP", "mid", "C3-mid");
    for (int n = 0; n < REST.samples(); n++) {
      double mid = (at(n, "Fz") + at(n, "Pz")) / 2;
      assertThat((double) probe.value(n, 0))
          .isCloseTo(at(n, "Cz") - (at(n, "C3") + at(n, "C4")) / 2, within(0.005));
      assertThat((double) probe.value(n, 1)).isCloseTo(mid - at(n, "C4"), within(0.005));
      assertThat((double) probe.value(n, 2)).isCloseTo(at(n, "C3") - mid, within(0.005));
    }
  }

  @Test
  void withoutChannelsTheSumsFollowAllChannelsAndStayOutOfTheAverage() {
    Probe probe = Probe.of(REST, LEADS + "reference: average", false);
    assertThat(probe.leads).containsExactly("C3", "C4", "Cz", "Fz", "Pz", "lap", "mid");
    assertThat(probe.lead(0)).isEqualTo(Probe.of(REST, "reference: average", false).lead(0));
    Findings found =
        REST.run(LEADS + "analytic: {bands: [alpha], ensemble: 1}\nplv: {pairs: [[lap, mid]]}");
    assertThat(found.only(PlvWindow.class)).isNotEmpty();
  }

  @Test
  void aLaplacianNeedsNoReferenceButAllItsChannels() {
    Eeg holed =
        REST.with("Fz", (t, value) -> t < 5 ? Double.NaN : value)
            .with("C3", (t, value) -> t >= 15 ? Double.NaN : value);
    List<Float> values = Probe.of(holed, LEADS + "channels: [lap]\nreference: [Fz]", false).lead(0);
    assertThat(values.subList(0, 1500)).doesNotContain(Float.NaN);
    assertThat(values.subList(1500, 2000)).containsOnly(Float.NaN);
  }

  @Test
  void aBadChannelInASumIsAWarning() {
    assertThat(REST.run(LEADS + "bad: [C3]").events("warning", "C3"))
        .singleElement()
        .extracting(Event::getDetail)
        .asString()
        .contains("lap");
  }

  @Test
  void anEmptyListOfBadChannelsIsNone() {
    assertThat(Configs.lab("bad: []").parse().leads().bad()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "leads: {x: {C3: 1, T7: -1}}|has no channel T7",
        "leads: {c3: {C4: 1}}|already has a channel c3",
        "bad: [T7]|has no channel T7"
      })
  void whatDoesNotFitARecordingIsItsError(String yaml, String complaint) {
    assertThat(REST.run(yaml).events("error"))
        .singleElement()
        .extracting(Event::getDetail)
        .asString()
        .contains("lab.yaml:1", complaint);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "leads: {x: {}}|has no channel with a weight",
        "leads: {x: {C3: 0}}|has no channel with a weight",
        "leads: {x: {C3: heavy}}|leads.x.C3",
        "leads: {x: {C3: 1e9}}|at most a million",
        "leads: {x: {C3: 1, c3: 1}}|twice",
        "leads: {x: [C3], X: [C4]}|twice",
        "leads: {x: [C3], y: {x: 1}}|defined in leads",
        "leads: {x: [C3], y: [x]}|defined in leads",
        "{leads: {x: [C3]}, reference: [x]}|defined in leads",
        "leads: [C3]|must hold keys",
        "quality: {action: drop}|flag, reject, off",
        "quality: {acton: off}|did you mean 'action'"
      })
  void mistakesAreRefusedWithTheirLine(String yaml, String complaint) {
    assertThatThrownBy(() -> Configs.lab(yaml).parse())
        .isInstanceOf(SettingsException.class)
        .hasMessageContainingAll("lab.yaml:1", complaint);
  }
}
