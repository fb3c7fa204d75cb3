package dev.phaselock.cli.job;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.cli.bridge.KafkaFlags;
import dev.phaselock.cli.broker.DiskFlags;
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

/** {@code phaselock up}. */
@Command(
    name = "up",
    description = "Runs a broker, the job and the dashboard in one process, until Ctrl-C.",
    footer = {"", "Example:", "  phaselock up -c lab.yaml --data lab-data"})
public final class UpCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private JobFlags jobFlags;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Keeps the topics and the job's state here (default: ${DEFAULT-VALUE}).")
  private Path data = Path.of("phaselock-data");

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The broker's port; 0 takes a free one (default: ${DEFAULT-VALUE}).")
  private int port = 9092;

  @Option(
      names = "--record",
      paramLabel = "DIR",
      description = "Archives the samples and the results here, as 'phaselock record' does.")
  private @Nullable Path archive;

  @Mixin private DiskFlags diskFlags;
  @Mixin private KafkaFlags kafkaFlags;
  @Mixin private DashboardFlags dashboardFlags;

  @Override
  public Integer call() throws Exception {
    if (kafkaFlags.namesBroker()) {
      throw new SettingsException(
          "up starts its own broker, on --port; for the one at --kafka, use 'phaselock job'");
    }
    PrintWriter err = spec.commandLine().getErr();
    JobSettings settings = jobFlags.settings(err, 1);
    dashboardFlags.check();
    try (Attendance console = new Attendance(err);
        LocalStack stack =
            new LocalStack(
                data,
                port,
                diskFlags.policy(console::say),
                kafkaFlags::settings,
                settings,
                console::say);
        Dashboard dashboard = dashboardFlags.start(stack.kafka(), JobMeter::measurements)) {
      if (archive != null) {
        stack.record(archive, console::say);
        console.say("Archiving to " + archive);
      }
      String address = stack.kafka().bootstrapServers();
      console.attend(
          stack.job(),
          stack::status,
          "Kafka is ready at " + address + ", and the job is running. Their data is in " + data,
          dashboard.announcement(),
          "Send samples with: phaselock bridge sim: --kafka " + address,
          "Ctrl-C stops them.");
    }
    return 0;
  }
}
