package dev.phaselock.cli.dashboard;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.bridge.publish.Topics;
import dev.phaselock.cli.bridge.KafkaFlags;
import dev.phaselock.cli.console.Interruption;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code phaselock dashboard}. */
@Command(
    name = "dashboard",
    description = "Shows the results in an existing Kafka in a browser, until Ctrl-C.",
    footer = {"", "Example:", "  phaselock dashboard --kafka 127.0.0.1:9092"})
public final class DashboardCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private KafkaFlags kafka;
  @Mixin private DashboardFlags flags;

  @Override
  public Integer call() throws InterruptedException {
    KafkaSettings settings = kafka.settings();
    flags.check();
    // Creates nothing, but fails on a wrong address or password.
    Topics.createMissing(settings, List.of());
    try (Interruption interruption = new Interruption();
        Dashboard dashboard = flags.start(settings)) {
      spec.commandLine().getErr().println(dashboard.announcement() + " (Ctrl-C stops it)");
      interruption.await();
    }
    return 0;
  }
}
