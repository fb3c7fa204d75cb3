package dev.phaselock.cli.dashboard;

import dev.phaselock.cli.plots.Texts;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Writes {@code /metrics} in version 0.0.4 of the Prometheus text format. */
final class MetricsText {
  static final String CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8";
  static final int MAX_ALERT_SERIES = 1000;
  private static final String PREFIX = "phaselock_";

  private MetricsText() {}

  static String of(List<Measurement> measurements, List<ActiveAlerts.Alert> alerts) {
    StringBuilder text = new StringBuilder();
    measurements.forEach(measurement -> add(text, measurement));
    add(
        text,
        new Measurement("active_alerts", "Alerts that have started and not ended.", alerts.size()));
    // A recording's id is no label, since every recording would leave new series behind.
    Map<String, Integer> series = new TreeMap<>();
    for (ActiveAlerts.Alert alert : alerts) {
      String owner = label(alert.owner().isGroup() ? "group" : "subject", alert.owner().name());
      series.merge(label("alert", alert.name()) + "," + owner, 1, Integer::sum);
    }
    describe(
        text, "alert_active", "Recordings of a subject, or groups, in which an alert is active.");
    series.entrySet().stream()
        .limit(MAX_ALERT_SERIES)
        .forEach(
            each ->
                text.append(
                    PREFIX + "alert_active{" + each.getKey() + "} " + each.getValue() + "\n"));
    return text.toString();
  }

  private static void add(StringBuilder text, Measurement measurement) {
    describe(text, measurement.name(), measurement.help());
    String value = BigDecimal.valueOf(measurement.value()).stripTrailingZeros().toPlainString();
    text.append(PREFIX + measurement.name() + " " + value + "\n");
  }

  private static void describe(StringBuilder text, String name, String help) {
    text.append("# HELP " + PREFIX + name + " " + help + "\n");
    text.append("# TYPE " + PREFIX + name + (name.endsWith("_total") ? " counter\n" : " gauge\n"));
  }

  /** The format has no escape for other control characters, at which some readers split lines. */
  private static String label(String name, String value) {
    String escaped =
        Texts.clipped(value)
            .replace("\\", "\\\\")
            .replace("\"", "\\\"")
            .replace("\n", "\\n")
            .replaceAll("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}]", "\uFFFD");
    return name + "=\"" + escaped + "\"";
  }
}
