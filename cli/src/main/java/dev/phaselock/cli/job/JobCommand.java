package dev.phaselock.cli.job;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.cli.bridge.KafkaFlags;
import dev.phaselock.cli.broker.ExpiryWatch;
import dev.phaselock.cli.dashboard.Dashboard;
import dev.phaselock.cli.dashboard.DashboardFlags;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code phaselock job}. */
@Command(
    name = "job",
    description = "Runs the job from the samples topic to the result topics, until Ctrl-C.",
    footer = {
      "",
      "It serves the dashboard and /metrics only if a --dashboard flag is given.",
      "",
      "Example:",
      "  phaselock job -c lab.yaml --kafka 127.0.0.1:9092 --state state"
    })
public final class JobCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private JobFlags jobFlags;

  @Option(
      names = "--state",
      paramLabel = "DIR",
      description =
          "Keeps checkpoints here, and resumes from them. Without it the job starts from the earliest samples.")
  private @Nullable Path state;

  @Mixin private KafkaFlags kafkaFlags;
  @Mixin private DashboardFlags dashboardFlags;

  @Override
  public Integer call() throws Exception {
    PrintWriter err = spec.commandLine().getErr();
    JobSettings settings = jobFlags.settings(err, 1);
    KafkaSettings kafka = kafkaFlags.settings();
    boolean serves = dashboardFlags.areGiven();
    if (serves) {
      dashboardFlags.check();
    }
    try (Attendance console = new Attendance(err);
        LiveJob job = new LiveJob(settings, kafka, state, console::say);
        ExpiryWatch unused = new ExpiryWatch(kafka, console::say);
        Dashboard dashboard = serves ? dashboardFlags.start(kafka, JobMeter::measurements) : null) {
      String ready =
          "The job is running on Kafka at " + kafka.bootstrapServers() + ". Ctrl-C stops it.";
      if (dashboard == null) {
        console.attend(job, ready);
      } else {
        console.attend(job, ready, dashboard.announcement());
      }
    }
    if (state == null) {
      err.println("With --state DIR it would resume next time.");
    }
    return 0;
  }
}
