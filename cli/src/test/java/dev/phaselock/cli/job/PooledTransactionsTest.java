package dev.phaselock.cli.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.bridge.simulator.Pickup;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.bridge.simulator.Timebase;
import dev.phaselock.bridge.simulator.Tone;
import dev.phaselock.cli.broker.TemporaryBroker;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.kafka.Delivery;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Topic;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionState;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each submission takes the transactional ids of the one before. */
@Tag("slow")
@Tag("faults")
class PooledTransactionsTest {
  private static final int SUBJECTS = 8;
  private static final int RATE_HZ = 100;
  private static final int RUN_S = 4;

  private record Run(int tasks, Delivery delivery) {}

  private static final List<Run> RUNS =
      List.of(
          new Run(2, Delivery.EXACTLY_ONCE),
          new Run(1, Delivery.EXACTLY_ONCE),
          new Run(3, Delivery.EXACTLY_ONCE),
          new Run(2, Delivery.AT_LEAST_ONCE),
          new Run(2, Delivery.EXACTLY_ONCE));

  @Test
  void rescalingAndChangesOfModeLoseAndRepeatNothing(@TempDir Path folder) throws Exception {
    Config config =
        Config.read(
            Files.writeString(
                folder.resolve("lab.yaml"),
                "idle-timeout: 1h\nphase: {frequencies: [10], window: 1s, hop: 1s}"));
    try (TemporaryBroker broker = new TemporaryBroker(0)) {
      Traffic traffic = Traffic.on(broker.address(), "eeg", null);
      for (int i = 0; i < RUNS.size(); i++) {
        int part = i;
        traffic.publish(IntStream.range(0, SUBJECTS).mapToObj(n -> block(n, part)).toList());
        JobSettings settings = Traffic.quick(config, RUNS.get(i).tasks(), RUNS.get(i).delivery());
        assertThat(traffic.process(settings, folder.resolve("state")))
            .noneMatch(line -> line.contains("warning"));
      }

      traffic.assertNoRepeats();
      // The windows are centred on each whole second but the first and the last.
      assertThat(traffic.read(List.of(Topic.PHASE))).hasSize(SUBJECTS * (RUNS.size() * RUN_S - 1));
      try (Admin admin = Admin.create(traffic.kafka().client())) {
        assertThat(admin.listTransactions().all().get())
            .isNotEmpty()
            .allMatch(each -> each.transactionalId().matches(".*\\.pool-[0-2]-[0-3]"))
            .noneMatch(each -> each.state() == TransactionState.ONGOING);
      }
    }
  }

  private static Block block(int subject, int part) {
    return new Simulation(
            "s" + subject,
            "r",
            Simulation.montage(2),
            new Timebase(RATE_HZ, 1_767_571_200_000_000L, 0),
            (long) RUNS.size() * RUN_S * RATE_HZ,
            List.of(new Tone(10.1, Pickup.everywhere(2, 20, 0))))
        .block((long) part * RUN_S * RATE_HZ, RUN_S * RATE_HZ);
  }
}
