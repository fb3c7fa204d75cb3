package dev.phaselock.cli.run;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.cli.bridge.KafkaFlags;
import dev.phaselock.cli.console.OutputFolder;
import dev.phaselock.cli.console.Progress;
import dev.phaselock.jobs.output.Manifest;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code phaselock collect}. */
@Command(
    name = "collect",
    description =
        "Writes the result topics, up to their present end, as the files that run writes.",
    footer = {"", "Example:", "  phaselock collect --kafka 127.0.0.1:9092 -o results"})
public final class CollectCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Mixin private OutputFolder folder;

  @Mixin private KafkaFlags kafka;
  @Mixin private OutputFlags output;

  @Override
  public Integer call() throws IOException {
    KafkaSettings settings = kafka.settings();
    Destination destination = output.destination(folder.path());
    AtomicLong read = new AtomicLong();
    try (Progress progress =
        new Progress(spec.commandLine().getErr(), () -> read + " records read")) {
      // The errors in the topics are the job's, and no failure of this command.
      Tally tally = new Tally(progress::say);
      if (Manifest.read(folder.path()).isEmpty()) {
        destination.prepare("");
      }
      int owners =
          new Harvest(destination, tally.andThen(result -> read.incrementAndGet()), progress::say)
              .collect(settings)
              .size();
      destination.prepare("");
      progress.say("Collected " + read + " records of " + owners + " recordings or groups.");
      tally.summary(folder.path().toString()).forEach(progress::say);
    } finally {
      destination.folder().removeUnfinished();
    }
    return 0;
  }
}
