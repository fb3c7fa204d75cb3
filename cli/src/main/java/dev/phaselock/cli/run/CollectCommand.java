package dev.phaselock.cli.run;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.cli.bridge.KafkaFlags;
import dev.phaselock.cli.broker.FolderLock;
import dev.phaselock.cli.console.OutputFolder;
import dev.phaselock.cli.console.Progress;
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
  /** The topics do not say what made them. */
  private static final String NO_CONFIGURATION = "";

  @Spec private CommandSpec spec;

  @Mixin private OutputFolder folder;

  @Mixin private KafkaFlags kafka;
  @Mixin private OutputFlags output;

  @Override
  public Integer call() throws IOException {
    KafkaSettings settings = kafka.settings();
    Destination destination = output.destination(folder.path());
    destination.requireSame(NO_CONFIGURATION, false);
    // A second command in the folder would remove this one's unfinished files.
    try (FolderLock unused = FolderLock.take(folder.path(), "-o")) {
      try {
        collect(settings, destination);
      } finally {
        destination.folder().removeUnfinished();
      }
    }
    return 0;
  }

  private void collect(KafkaSettings settings, Destination destination) {
    AtomicLong read = new AtomicLong();
    try (Progress progress =
        new Progress(spec.commandLine().getErr(), () -> read + " records read")) {
      // The errors in the topics are the job's, and no failure of this command.
      Tally tally = new Tally(progress::say);
      ResultCollector harvest =
          new ResultCollector(
              destination, tally.andThen(result -> read.incrementAndGet()), progress::say);
      harvest.read(settings);
      destination.prepare(NO_CONFIGURATION, "");
      int owners = harvest.write();
      destination.warnOfOutdated(progress::say);
      destination.summarize(progress::say);
      progress.say("Collected " + read + " records of " + owners + " recordings or groups.");
      tally.summary(folder.path().toString()).forEach(progress::say);
    }
  }
}
