package dev.phaselock.jobs.alerts;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.jobs.stage.Stage;
import dev.phaselock.jobs.stage.Stages;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The parsed {@code alerts} section. It has no stage of its own: {@link RecordingAlerts} and {@link
 * GroupAlerts} run without the section too, so that they can end an alert that was removed.
 */
record AlertsFeature(List<Alert> alerts) implements Feature {
  private static final int MAX_ALERTS = 100;

  static AlertsFeature parse(Setting section, Setup earlier) {
    if (section.items().size() > MAX_ALERTS) {
      throw section.error("has more than the limit of " + MAX_ALERTS + " alerts");
    }
    List<Alert> alerts = new ArrayList<>();
    for (Setting item : section.items()) {
      Alert alert = Alert.parse(item, earlier);
      if (alerts.stream().anyMatch(other -> other.name().equalsIgnoreCase(alert.name()))) {
        throw item.error("has two alerts named " + alert.name() + "; rename one");
      }
      alerts.add(alert);
    }
    return new AlertsFeature(List.copyOf(alerts));
  }

  static List<Alert> of(Setup setup) {
    return setup.feature(AlertsFeature.class).map(AlertsFeature::alerts).orElse(List.of());
  }

  @Override
  public Optional<String> settingsOf(String subject, String section) {
    return Optional.empty();
  }

  @Override
  public Stage open(Layout layout, Output output) {
    return new Stages(List.of());
  }
}
