package dev.phaselock.cli.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.cli.Cli;
import dev.phaselock.cli.broker.TemporaryBroker;
import dev.phaselock.cli.record.Streams;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.kafka.Delivery;
import dev.phaselock.jobs.output.Manifest;
import dev.phaselock.schemas.Block;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code record}, and what {@code run} and {@code collect} make of its archive. */
class RecordTest {
  static final String CONFIG =
      """
      max-marker-delay: 2s
      phase: {frequencies: [10], window: 1s, hop: 250ms}
      analytic: {bands: [{name: alpha, center: 10, pass: 2, stop: 4}]}
      plv: {pairs: all, window: 2s, hop: 1s}
      groups:
        - {name: duo, subjects: [b, d], channels: [Cz], band: alpha, window: 2s, hop: 1s}
      """;

  @TempDir Path folder;

  /** Deletes all but the last {@code keep} records of each partition, as retention would. */
  static void expire(Traffic traffic, String label, long keep) throws Exception {
    try (Admin admin = Admin.create(traffic.kafka().client())) {
      Map<TopicPartition, OffsetSpec> request = new HashMap<>();
      for (int n = 0; n < traffic.kafka().partitions(); n++) {
        request.put(
            new TopicPartition(traffic.kafka().topicPrefix() + "." + label, n),
            OffsetSpec.latest());
      }
      Map<TopicPartition, RecordsToDelete> heads = new HashMap<>();
      admin
          .listOffsets(request)
          .all()
          .get()
          .forEach(
              (where, end) ->
                  heads.put(where, RecordsToDelete.beforeOffset(Math.max(0, end.offset() - keep))));
      admin.deleteRecords(heads).all().get();
    }
  }

  static void assertSameTables(Path actual, Path expected) throws Exception {
    Map<String, String> tables = Streams.files(expected, ".csv");
    Map<String, String> got = Streams.files(actual, ".csv");
    assertThat(got.keySet())
        .isEqualTo(tables.keySet())
        .anyMatch(name -> name.endsWith("inter-plv.csv"));
    for (String name : tables.keySet()) {
      assertThat(actual.resolve(name)).hasSameTextualContentAs(expected.resolve(name));
      assertThat(actual.resolve(name)).hasSameBinaryContentAs(expected.resolve(name));
    }
  }

  @Test
  void theArchiveOutlastsRetentionAndCollectKeepsWhatItHas() throws Exception {
    Path config = Files.writeString(folder.resolve("lab.yaml"), CONFIG);
    Path archive = folder.resolve("archive");
    Path live = folder.resolve("live");
    List<Block> troubled = Streams.troubled("../=a", "r");
    List<Block> pair = new ArrayList<>();
    for (String subject : List.of("b", "d")) {
      pair.addAll(Streams.steady(Streams.header(subject, "r"), 0, 2544));
      pair.add(Streams.with(Streams.block(Streams.header(subject, "r"), 2544, 16), true));
    }
    pair.sort(Comparator.comparingLong(Block::timeUs));

    try (TemporaryBroker broker = new TemporaryBroker(0)) {
      Traffic traffic = Traffic.on(broker.address(), "eeg", null);
      traffic.publish(troubled.subList(0, 70));
      traffic.run("record", "-o", archive, "--once", "--roll", "5s").succeeded();
      traffic.publish(troubled.subList(70, troubled.size()));
      traffic.publish(pair);
      traffic.process(Traffic.quick(Config.read(config), 1, Delivery.EXACTLY_ONCE), null);
      traffic.run("collect", "-o", live).succeeded();
      assertThat(traffic.run("record", "-o", archive, "--once").succeeded().err())
          .doesNotContain("deleted");

      expire(traffic, "phase", 10);
      Map<String, String> whole = Streams.files(live, "");
      Cli refused = traffic.run("collect", "-o", live, "--overwrite", "--format", "parquet");
      assertThat(refused.status()).isEqualTo(2);
      assertThat(refused.err()).contains("phase.csv would", "--allow-fewer");
      assertThat(Streams.files(live, "")).isEqualTo(whole);

      Cli.run("run", "-c", config, "-o", folder.resolve("again"), "--no-report", archive);
      assertSameTables(folder.resolve("again"), live);
      Cli.run("collect", "--archive", archive, "-o", folder.resolve("kept")).succeeded();
      assertSameTables(folder.resolve("kept"), live);
      for (Path collected : List.of(live, folder.resolve("kept"))) {
        assertThat(Manifest.read(collected).orElseThrow().configuration()).isEqualTo(CONFIG);
      }
      assertThat(Streams.files(archive, ".yaml").values()).containsExactly(CONFIG);

      traffic.run("collect", "-o", live, "--overwrite", "--allow-fewer").succeeded();
      assertThat(Streams.files(live, "")).isNotEqualTo(whole);

      traffic.publish(Streams.steady(Streams.header("late", "r"), 0, 160));
      expire(traffic, "samples", 4);
      assertThat(traffic.run("record", "-o", archive, "--once").succeeded().err())
          .containsOnlyOnce("before they were archived");
      assertThat(Files.readString(archive.resolve("record.log"))).contains("Kafka deleted offsets");
      Path list =
          archive.resolve("sub-late/ses-r/eeg/sub-late_ses-r_task-live_run-0001_blocks.txt");
      assertThat(Cli.run("inspect", list).succeeded().out()).contains("Phaselock archive");
    }
  }
}
