package dev.phaselock.cli.dashboard;

import dev.phaselock.cli.plots.Texts;
import dev.phaselock.jobs.alerts.AlertChange;
import dev.phaselock.jobs.output.Result;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The alerts of one recording or group that have started and not ended. */
final class ActiveAlerts {
  /** As many as a configuration may have. */
  private static final int MOST = 100;

  private static final int NAMED = 3;

  /** The channel is empty unless the alert's start names one. */
  record Alert(Result.Owner owner, String name, String channel, String reason) {
    String text() {
      return name
          + ": "
          + reason
          + (reason.contains(" at ") || channel.isEmpty() ? "" : " (" + channel + ")");
    }
  }

  private final Result.Owner owner;
  private final Map<String, Alert> active = new LinkedHashMap<>();

  ActiveAlerts(Result.Owner owner) {
    this.owner = owner;
  }

  void add(AlertChange change, String channel) {
    String name = Texts.clipped(change.name());
    if (!change.started()) {
      active.remove(name);
    } else if (active.size() < MOST) {
      active.put(
          name, new Alert(owner, name, Texts.channel(channel), Texts.clipped(change.reason())));
    }
  }

  List<Alert> all() {
    return List.copyOf(active.values());
  }

  Optional<Health> health() {
    int count = active.size();
    String named =
        active.values().stream().limit(NAMED).map(Alert::text).collect(Collectors.joining("; "));
    String more = count > NAMED ? "; and " + (count - NAMED) + " more" : "";
    return count == 0
        ? Optional.empty()
        : Optional.of(
            new Health(
                Health.Level.PROBLEM, count == 1 ? "alert" : count + " alerts", named + more));
  }
}
