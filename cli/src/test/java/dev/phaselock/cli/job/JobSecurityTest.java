package dev.phaselock.cli.job;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.cli.Child;
import dev.phaselock.cli.Cli;
import dev.phaselock.cli.broker.SecureBroker;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.kafka.Delivery;
import dev.phaselock.jobs.kafka.KafkaJob;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.InstantiationUtil;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class JobSecurityTest {
  @TempDir static Path folder;
  private static SecureBroker broker;
  private static Lab lab;

  @BeforeAll
  static void start() throws Exception {
    broker = new SecureBroker(folder);
    Path client = broker.client(SecureBroker.PASSWORD, true);
    lab = new Lab(folder, Traffic.on(broker.address(), "eeg", client));
  }

  @AfterAll
  static void stop() {
    lab.close();
    broker.close();
  }

  @Test
  void neitherTheVerboseLogNorTheStateHoldsASecret() throws Exception {
    Child bridge = lab.bridge();
    Child job = lab.job("exactly-once", "--verbose");
    lab.traffic.awaitProgress();
    lab.finish(bridge);
    job.stop(0);

    assertThat(job.log().contains("plain-Java kernels")).isEqualTo(Child.PLAIN_KERNELS);
    assertThat(job.log().contains("sasl.jaas.config = [hidden]")).isTrue();
    assertThat(job.log().lines()).noneMatch(line -> line.contains(SecureBroker.MARK));
    try (Stream<Path> paths = Files.walk(folder.resolve("state"))) {
      for (Path file : paths.filter(Files::isRegularFile).toList()) {
        assertThat(Files.readString(file, ISO_8859_1).contains(SecureBroker.MARK)).isFalse();
      }
    }
  }

  @Test
  void theJobGraphHoldsOnlyThePathOfTheSecrets() throws Exception {
    StreamExecutionEnvironment env = new StreamExecutionEnvironment();
    new KafkaJob(Config.read(lab.config), lab.traffic.kafka(), Delivery.EXACTLY_ONCE)
        .buildLive(env, Duration.ofSeconds(5), false, false);
    String graph =
        new String(
            InstantiationUtil.serializeObject(env.getStreamGraph().getJobGraph()), ISO_8859_1);

    assertThat(graph.contains(lab.traffic.kafka().propertiesFile())).isTrue();
    assertThat(graph.contains(SecureBroker.MARK)).isFalse();
  }

  @Test
  void aWrongPasswordOrAnAbsentBrokerGivesOneMessageWithinThirtySeconds() throws Exception {
    Path wrong = broker.client("wrong-" + SecureBroker.MARK, true);
    for (List<?> command :
        List.of(
            List.of("job", "-c", lab.config), List.of("collect", "-o", folder.resolve("out")))) {
      assertRefused(command, broker.address(), wrong, "refused the login");
      assertRefused(command, "127.0.0.1:" + Child.freePort(), wrong, "cannot be reached");
    }
  }

  private static void assertRefused(List<?> command, String address, Path client, String why) {
    long startNs = System.nanoTime();
    Cli cli =
        Cli.run(
            Stream.concat(
                    command.stream(), Stream.of("--kafka", address, "--kafka-properties", client))
                .toArray());
    assertThat(Duration.ofNanos(System.nanoTime() - startNs)).isLessThan(Duration.ofSeconds(30));
    assertThat(cli.status()).isEqualTo(1);
    assertThat(cli.err())
        .containsOnlyOnce("phaselock: ")
        .contains(why)
        .doesNotContain(SecureBroker.MARK);
  }
}
