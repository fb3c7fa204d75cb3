package dev.phaselock.cli.broker;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.bridge.publish.Topics;
import dev.phaselock.cli.console.Interruption;
import dev.phaselock.schemas.Topic;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code phaselock broker}. */
@Command(
    name = "broker",
    description = "Runs a Kafka broker on 127.0.0.1, until Ctrl-C.",
    footer = {"", "Example:", "  phaselock broker --port 9092 --data kafka-data"})
public final class BrokerCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The port; 0 takes a free one (default: ${DEFAULT-VALUE}).")
  private int port = 9092;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Keeps the topics here. Without it they end with the broker.")
  private @Nullable Path data;

  @Mixin private DiskFlags diskFlags;

  @Override
  public Integer call() throws IOException, InterruptedException {
    DiskPolicy policy = diskFlags.policy(spec.commandLine().getErr()::println);
    try (Interruption interruption = new Interruption()) {
      if (data == null) {
        try (TemporaryBroker broker = new TemporaryBroker(port, policy)) {
          serve(broker.address(), "until it stops", interruption);
        }
      } else {
        try (EmbeddedBroker broker = new EmbeddedBroker(data, port, policy)) {
          serve(broker.address(), "in " + data, interruption);
        }
      }
    }
    return 0;
  }

  private void serve(String address, String kept, Interruption interruption)
      throws InterruptedException {
    // Another client may then publish before the job has started.
    Topics.createMissing(KafkaSettings.of(address), List.of(Topic.SAMPLES));
    spec.commandLine()
        .getErr()
        .println(
            "Kafka is ready at "
                + address
                + ", and keeps its topics "
                + kept
                + ". Ctrl-C stops it.");
    interruption.await();
  }
}
