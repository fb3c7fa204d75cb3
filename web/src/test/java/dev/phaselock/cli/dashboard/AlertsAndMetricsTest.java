package dev.phaselock.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.jobs.alerts.AlertChange;
import dev.phaselock.schemas.avro.Event;
import java.util.List;
import org.junit.jupiter.api.Test;

class AlertsAndMetricsTest {
  private static final long NOW_MS = 1_800_000_000_000L;
  private final Lab lab = new Lab(() -> NOW_MS);

  private void alert(String subject, String recording, String name, boolean started)
      throws Exception {
    String detail = new AlertChange(name, started, "plv is 0.1").detail();
    Results.send(
        lab, new Event(subject, recording, "alert", 0L, 0L, "", detail, 1000 * NOW_MS), NOW_MS);
  }

  private void event(String subject, String recording, String kind) throws Exception {
    Results.send(lab, Results.event(subject, recording, kind, 0, "", NOW_MS), NOW_MS);
  }

  private List<String> series() {
    return MetricsText.of(
            List.of(new Measurement("samples_total", "Samples.", 12e9)), lab.activeAlerts())
        .lines()
        .filter(line -> !line.startsWith("#"))
        .toList();
  }

  @Test
  void anAlertShowsFromItsStartToItsEnd() throws Exception {
    alert("a", "r", "uncoupled", true);
    alert("a", "r", "uncoupled", true);
    assertThat(lab.overview().at("/recordings/0/state").asText()).isEqualTo("alert");
    assertThat(lab.overview().at("/recordings/0/reason").asText())
        .isEqualTo("uncoupled: plv is 0.1");
    alert("a", "r", "uncoupled", false);
    event("a", "r", "reconfigured");
    assertThat(lab.overview().at("/recordings/0/state").asText()).isEqualTo("good");
    alert("a", "r", "uncoupled", true);
    event("a", "r", "end");
    assertThat(lab.activeAlerts()).isEmpty();
  }

  @Test
  void namesStayTextAndNoSeriesComesTwice() throws Exception {
    alert("../\"} 1\nup\\", "r1", "=A1\r", true);
    alert("../\"} 1\nup\\", "r2", "=A1\t", true);
    alert("dyad", "", "apart", true);
    assertThat(series())
        .containsExactly(
            "phaselock_samples_total 12000000000",
            "phaselock_active_alerts 3",
            "phaselock_alert_active{alert=\"=A1\uFFFD\",subject=\"../\\\"} 1\\nup\\\\\"} 2",
            "phaselock_alert_active{alert=\"apart\",group=\"dyad\"} 1");
  }

  @Test
  void theSeriesAreBoundedAndTheCountIsWhole() throws Exception {
    for (int n = 0; n < 1200; n++) {
      alert("s" + n, "r", "a", true);
    }
    assertThat(series())
        .hasSize(2 + MetricsText.MAX_ALERT_SERIES)
        .contains("phaselock_active_alerts 1200");
  }

  @Test
  void aTruncatedTopicIsANoticeAndNoGroup() throws Exception {
    event("eeg.samples", "", "truncated");
    assertThat(lab.overview().get("groups")).isEmpty();
    assertThat(lab.overview().at("/notices/truncation").asText()).isEqualTo("eeg.samples: why");
  }
}
