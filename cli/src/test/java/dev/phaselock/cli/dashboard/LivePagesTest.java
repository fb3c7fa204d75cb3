package dev.phaselock.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.bridge.publish.Publisher;
import dev.phaselock.bridge.simulator.Background;
import dev.phaselock.bridge.simulator.Cues;
import dev.phaselock.bridge.simulator.Pickup;
import dev.phaselock.bridge.simulator.Rhythm;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.bridge.simulator.Timebase;
import dev.phaselock.bridge.simulator.Tone;
import dev.phaselock.bridge.text.Yaml;
import dev.phaselock.cli.job.JobSettings;
import dev.phaselock.cli.job.LocalStack;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.testing.Browser;
import java.net.InetAddress;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Simulated headsets, a real broker, the real job, the dashboard, and Chromium. */
class LivePagesTest {
  private static final String TOKEN = "0123456789abcdef";
  private static final String ODD = "=../x" + Browser.MARKUP;
  private static final int RATE_HZ = 200;
  private static final Access ACCESS = new Access(InetAddress.getLoopbackAddress(), TOKEN);
  private static final String CONFIG =
      """
      stall-timeout: 2s
      phase: {frequencies: [25], window: 2s, hop: 500ms}
      comb: {frequencies: [25], feedback: 0.5}
      analytic:
        bands: [{name: alpha, center: 10, pass: 2, stop: 4}]
        ensemble: 4
      plv: {pairs: all, window: 4s, hop: 1s}
      groups: [{name: pair, subjects: [ann, zoe], channels: [Oz], band: alpha, window: 4s, hop: 1s}]
      decode:
        method: fbcca
        targets: [{id: left, frequency: 25, phase: 0}, {id: right, frequency: 33, phase: 0}]
      """;

  @TempDir Path data;
  private final Set<String> unplugged = ConcurrentHashMap.newKeySet();
  private long nextSample;

  @Test
  void showsLiveValuesFlagsAStallAndRecoversFromARestart() throws Exception {
    JobSettings job = JobSettings.of(Config.of(new Yaml("lab.yaml", CONFIG)));
    ScheduledExecutorService headsets = Executors.newSingleThreadScheduledExecutor();
    try (Browser browser = new Browser();
        LocalStack stack = new LocalStack(data, 0, KafkaSettings::of, job, line -> {});
        Publisher publisher = new Publisher(stack.kafka(), Publisher.Tuning.LOW_DELAY)) {
      int port;
      try (Dashboard dashboard = new Dashboard(ACCESS, 0, stack.kafka(), List::of)) {
        port = URI.create(dashboard.url()).getPort();
        browser.open(dashboard.url() + "?token=" + TOKEN);
        browser.await("main", "No subjects yet");
        List<Simulation> lab = List.of(headset("ann", 0), headset("zoe", 60), headset(ODD, 0));
        var unused =
            headsets.scheduleWithFixedDelay(
                () -> send(lab, publisher), 0, 200, TimeUnit.MILLISECONDS);
        seeOverview(browser, stack.kafka());
        seeSubject(browser);
        seeGroup(browser);
        unplugged.add("zoe");
        browser.click("Overview");
        browser.await("tbody tr:first-child", text -> text.matches("(?s)zoe.*stalled.*"));
        browser.assertSound();
      }
      browser.await("header", "Disconnected");
      try (Dashboard restarted = new Dashboard(ACCESS, port, stack.kafka(), List::of)) {
        assertThat(restarted.announcement()).doesNotContain(TOKEN);
        browser.await("header", "Live");
        browser.await("tbody tr:first-child", text -> text.matches("(?s)zoe.*stalled.*"));
        // Chromium itself logs each connection that the absent server refuses.
        assertThat(browser.console()).allMatch(line -> line.contains("net::ERR_"));
        unplugged.clear();
        browser.await("tbody", text -> text.contains("zoe") && !text.contains("stalled"));
        browser.assertSound();
      } finally {
        headsets.shutdown();
        assertThat(headsets.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
      }
    } finally {
      headsets.shutdownNow();
    }
  }

  private static void seeOverview(Browser browser, KafkaSettings kafka) throws Exception {
    browser.await(
        "tbody", text -> text.lines().filter(line -> line.contains("25 Hz")).count() == 3);
    browser.await("tbody", "left");
    try (KafkaProducer<String, String> stranger =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", kafka.bootstrapServers()),
            new StringSerializer(),
            new StringSerializer())) {
      stranger.send(new ProducerRecord<>("eeg.phase", "junk", "not Avro")).get();
    }
    browser.await(".banner", "1 record on the result topics cannot be read");
    assertThat(browser.count("tbody tr")).isEqualTo(3);
    browser.assertSound();
  }

  private static void seeSubject(Browser browser) throws InterruptedException {
    browser.click(ODD);
    browser.await(".note", "Latest 40° at 20 µV");
    browser.await("h3", text -> text.contains("Envelope") && text.contains("Phase locking"));
    assertThat(browser.text("h1")).isEqualTo(ODD);
    assertThat(browser.text("h3")).contains("Comb output", "Phase over time", Browser.MARKUP);
    String before = browser.await(".note", "labelled trial");
    browser.await(".note", text -> !trials(text).equals(trials(before)));
    browser.await(".bar", "chance");
    browser.await(".signal", "The clearest peak is at 25 Hz");
    browser.assertSound();
  }

  private static String trials(String notes) {
    return notes.lines().filter(line -> line.contains("labelled trial")).findFirst().orElseThrow();
  }

  private static void seeGroup(Browser browser) throws InterruptedException {
    browser.click("Overview");
    browser.await(".groups", "Group pair");
    browser.click("Group pair");
    browser.await("tbody", text -> text.matches("(?s).*ann – zoe\\s+1\\.00\\s+\\S+\\s+60°.*"));
    browser.assertSound();
  }

  /** A 25 Hz tone at 40°, strongest on the odd channel, and a shared alpha rhythm at a lag. */
  private static Simulation headset(String subject, double alphaDeg) {
    double toneRad = Math.toRadians(40);
    return new Simulation(
        subject,
        "r1",
        List.of("Oz", Browser.MARKUP),
        new Timebase(RATE_HZ, 1_250_000_000_000_000L, 0),
        Long.MAX_VALUE / 2,
        List.of(
            new Tone(25, List.of(new Pickup(0, 10, toneRad), new Pickup(1, 20, toneRad))),
            Rhythm.of(1, 10, 0.5, Pickup.everywhere(2, 5, Math.toRadians(alphaDeg))),
            new Background(subject.hashCode(), 0.01),
            new Cues(2 * RATE_HZ, 0, List.of("left", Browser.MARKUP))));
  }

  /** Half a second of signal each time, so that windows fill sooner than in real time. */
  private void send(List<Simulation> lab, Publisher publisher) {
    for (Simulation headset : lab) {
      if (!unplugged.contains(headset.subject())) {
        publisher.publish(headset.block(nextSample, RATE_HZ / 2));
      }
    }
    nextSample += RATE_HZ / 2;
  }
}
