package dev.phaselock.jobs.groups;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.jobs.alerts.GroupAlerts;
import dev.phaselock.jobs.config.Configs;
import dev.phaselock.jobs.locking.Plays;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.avro.Event;
import dev.phaselock.testing.Script;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

class GroupAlertsTest {
  private static final String YAML =
      """
      analytic: {bands: [{name: alpha, center: 10, pass: 2, stop: 3}], ensemble: 1, emit: false}
      groups: [{name: g, subjects: [a, b], channels: [C3], window: 2s}]
      alerts: [{name: together, feature: inter-plv, above: 0.9, for: 5s}]
      """;

  /** The same tone from both, with 2 s missing at 30 s. */
  private static List<Block> member(String subject, int seconds) {
    Script script =
        Script.of(Script.tone(0, 1)).as(new Block.Header(subject, "r", "p", 100, List.of("C3")));
    List<Block> blocks = new ArrayList<>(script.blocks(0, 3000, 50));
    blocks.addAll(script.blocks(3200, 100L * seconds, 50));
    blocks.add(script.end(100L * seconds));
    return blocks;
  }

  private static List<SpecificRecord> alerts(List<SpecificRecord> records, boolean restoring) {
    Setup setup = Configs.lab(YAML).parse();
    List<SpecificRecord> events = new ArrayList<>();
    GroupAlerts alerts = new GroupAlerts(setup, "g", events::add);
    for (SpecificRecord record : records) {
      alerts = restoring ? new GroupAlerts(setup, "g", events::add).restore(alerts.save()) : alerts;
      alerts.add(record);
    }
    return events;
  }

  @Test
  void anAlertEndsAtAGapAndWhenAMemberLeaves() {
    Sitting sitting =
        new Sitting(YAML).with(member("a", 60), false).with(member("b", 70), false).inStep();
    List<SpecificRecord> records = alerts(sitting.records, false);
    List<Event> events = Plays.only(Event.class, records);
    assertThat(events)
        .extracting(event -> event.getDetail().split(" ", -1)[0])
        .containsExactly("started", "ended", "started", "ended");
    assertThat((events.get(1).getTimeUs() - Script.START_US) / 1e6).isBetween(29.0, 30.0);
    assertThat((events.get(3).getTimeUs() - Script.START_US) / 1e6).isBetween(59.0, 60.0);
    assertThat(alerts(sitting.records, true)).isEqualTo(records);
  }
}
