package dev.phaselock.cli.demo;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.bridge.publish.Publisher;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.cli.broker.TemporaryBroker;
import dev.phaselock.cli.dashboard.Dashboard;
import dev.phaselock.cli.dashboard.DashboardFlags;
import dev.phaselock.cli.job.Attendance;
import dev.phaselock.cli.job.JobSettings;
import dev.phaselock.cli.job.LiveJob;
import dev.phaselock.schemas.Topic;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** The simulated lab in real time, with the dashboard, until Ctrl-C. */
final class LiveDemo {
  private static final int BLOCK_SAMPLES = 10;

  /** The topics lie in a temporary folder, which a forgotten demo must not fill. */
  private static final Duration RETENTION = Duration.ofHours(1);

  private LiveDemo() {}

  static void run(DemoLab lab, DashboardFlags dashboardFlags, PrintWriter err) throws Exception {
    dashboardFlags.check();
    try (Attendance console = new Attendance(err);
        TemporaryBroker broker = new TemporaryBroker(0)) {
      KafkaSettings kafka =
          new KafkaSettings(broker.address(), Topic.DEFAULT_PREFIX, null, 1, RETENTION);
      try (LiveJob job = new LiveJob(JobSettings.of(lab.config()), kafka, null, console::say);
          Dashboard dashboard = dashboardFlags.start(kafka)) {
        Thread amplifiers = new Thread(() -> stream(lab, kafka, console), "simulated amplifiers");
        amplifiers.start();
        try {
          console.attend(
              job,
              lab.recordings().size()
                  + " simulated subjects are streaming through Kafka at "
                  + broker.address()
                  + ".",
              dashboard.announcement(),
              "Ctrl-C stops the demo.");
        } finally {
          amplifiers.interrupt();
          amplifiers.join();
        }
      }
    }
  }

  private static void stream(DemoLab lab, KafkaSettings kafka, Attendance console) {
    List<Simulation> live = lab.startingAt(Instant.now());
    long startNs = System.nanoTime();
    try (Publisher publisher = new Publisher(kafka, Publisher.Tuning.LOW_DELAY)) {
      for (long first = 0; first < live.get(0).samples(); first += BLOCK_SAMPLES) {
        TimeUnit.NANOSECONDS.sleep(
            startNs
                + TimeUnit.SECONDS.toNanos(first + BLOCK_SAMPLES) / DemoLab.RATE_HZ
                - System.nanoTime());
        for (Simulation recording : live) {
          publisher.publish(recording.block(first, BLOCK_SAMPLES));
        }
      }
      console.say("The simulated recordings have ended.");
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException e) {
      if (!Thread.currentThread().isInterrupted()) {
        console.say("phaselock: the simulated subjects have stopped: " + e.getMessage());
      }
    }
  }
}
