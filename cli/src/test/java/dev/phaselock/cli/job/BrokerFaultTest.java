package dev.phaselock.cli.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.cli.Child;
import dev.phaselock.cli.Cli;
import dev.phaselock.cli.Eventually;
import dev.phaselock.schemas.avro.Event;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The broker's process is killed under a job and a bridge. */
@Tag("faults")
@Tag("slow")
class BrokerFaultTest {
  private static final Duration OUTAGE = Duration.ofSeconds(60);

  @TempDir Path folder;
  private int port;
  private Child broker;

  @BeforeEach
  void choosePort() throws Exception {
    port = Child.freePort();
    startBroker();
  }

  @AfterEach
  void stopBroker() {
    broker.kill();
  }

  /** With a timeout below the outage, the job's producer gives up, and the job starts again. */
  @ParameterizedTest
  @CsvSource({"at-least-once, 20000", "exactly-once, 120000"})
  void anOutageOfAMinuteLosesNothing(String delivery, int deliveryTimeoutMs) throws Exception {
    Path properties =
        Files.writeString(
            folder.resolve("client.properties"),
            "request.timeout.ms=15000\ndelivery.timeout.ms=" + deliveryTimeoutMs);
    try (Lab lab = new Lab(folder, Traffic.on("127.0.0.1:" + port, "eeg", null))) {
      Child bridge = lab.bridge();
      Child job = lab.job(delivery, "--kafka-properties", properties);
      lab.traffic.awaitProgress();
      broker.kill();
      Thread.sleep(OUTAGE.toMillis());
      assertThat(job.log()).containsAnyOf("Waiting for Kafka", "starts again");
      startBroker();
      lab.traffic.awaitProgress();
      lab.finish(bridge);
      job.stop(0);

      lab.assertUndisturbed(0);
      assertThat(lab.traffic.events("stalled", "idle")).isEmpty();
      if (delivery.equals("exactly-once")) {
        lab.traffic.assertNoRepeats();
      }
    }
  }

  @Test
  void aBridgeThatIsKilledWhileItSpoolsLosesOnlyWhatItNeverReceived() throws Exception {
    try (Lab lab = new Lab(folder, Traffic.on("127.0.0.1:" + port, "eeg", null))) {
      Child bridge = lab.bridge();
      Child job = lab.job("exactly-once");
      lab.traffic.awaitProgress();
      broker.kill();
      Child spooling = bridge;
      long beforeOutage = received(spooling);
      Eventually.until("the spool fills", () -> received(spooling) > beforeOutage + 4000);
      long received = received(spooling);
      bridge.kill();
      bridge = lab.bridge().awaitLog("Sending first what an earlier bridge left");
      startBroker();
      lab.traffic.awaitProgress();
      lab.finish(bridge);
      job.stop(0);

      lab.assertUndisturbed(1);
      lab.traffic.assertNoRepeats();
      assertThat(lab.traffic.events("gap"))
          .filteredOn(gap -> gap.getSubject().equals("a"))
          .extracting(Event::getSample)
          .singleElement()
          .matches(sample -> sample >= received, "starts after the " + received + " received");
    }
  }

  @Test
  void aSecondBrokerOnTheSameDataIsRefused() {
    Cli second = Cli.run("broker", "--port", 0, "--data", folder.resolve("kafka"));
    assertThat(second.status()).isEqualTo(1);
    assertThat(second.err()).contains("in use by another Phaselock", "--data");
  }

  /** The samples of subject a, as the bridge last stated. */
  private static long received(Child bridge) throws Exception {
    return Pattern.compile("(?m)^a .* (\\d+) samples,")
        .matcher(bridge.log())
        .results()
        .mapToLong(match -> Long.parseLong(match.group(1)))
        .max()
        .orElse(0);
  }

  private void startBroker() throws Exception {
    broker =
        Child.start(folder, List.of("broker", "--port", port, "--data", folder.resolve("kafka")));
    broker.awaitLog("Kafka is ready");
  }
}
