package dev.phaselock.cli.run;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.cli.bridge.KafkaFlags;
import dev.phaselock.cli.broker.FolderLock;
import dev.phaselock.cli.console.OutputFolder;
import dev.phaselock.cli.console.Progress;
import dev.phaselock.cli.record.ArchivedResults;
import dev.phaselock.jobs.kafka.ConfigurationTopic;
import dev.phaselock.schemas.avro.JobConfiguration;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code phaselock collect}. */
@Command(
    name = "collect",
    description =
        "Writes the result topics, up to their present end, as the files that run writes.",
    footer = {"", "Example:", "  phaselock collect --kafka 127.0.0.1:9092 -o out"})
public final class CollectCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Mixin private OutputFolder folder;

  @Mixin private KafkaFlags kafka;
  @Mixin private OutputFlags output;

  @Option(
      names = "--archive",
      paramLabel = "DIR",
      description = "Read the results that 'phaselock record' has kept, in place of --kafka.")
  private @Nullable Path archive;

  @Option(
      names = "--allow-fewer",
      description = "With --overwrite, replace results even if rows are lost by that.")
  private boolean allowFewer;

  @Override
  public Integer call() throws IOException {
    if (archive != null && kafka.namesBroker()) {
      throw new SettingsException("--archive and --kafka exclude each other; give one of them");
    }
    Function<ResultCollector, Map<String, JobConfiguration>> source =
        archive == null ? from(kafka.settings()) : from(new ArchivedResults(archive));
    Destination destination = output.destination(folder.path());
    destination.requireCollectable();
    // A second command in the folder would remove this one's unfinished files.
    try (FolderLock unused = FolderLock.take(folder.path(), "-o")) {
      try {
        collect(source, destination);
      } finally {
        destination.folder().removeUnfinished();
      }
    }
    return 0;
  }

  private static Function<ResultCollector, Map<String, JobConfiguration>> from(
      KafkaSettings settings) {
    return harvest -> {
      harvest.read(settings);
      return ConfigurationTopic.read(settings);
    };
  }

  private static Function<ResultCollector, Map<String, JobConfiguration>> from(
      ArchivedResults results) {
    return harvest -> {
      harvest.read(results);
      return results.configurations();
    };
  }

  /** The source hands over the results, and returns the configurations by their ids. */
  private void collect(
      Function<ResultCollector, Map<String, JobConfiguration>> source, Destination destination)
      throws IOException {
    AtomicLong read = new AtomicLong();
    try (Progress progress =
        new Progress(spec.commandLine().getErr(), () -> read + " records read")) {
      // The errors in the topics are the job's, and no failure of this command.
      Tally tally = new Tally(progress::say);
      ResultCollector harvest =
          new ResultCollector(
              destination, tally.andThen(result -> read.incrementAndGet()), progress::say);
      Map<String, JobConfiguration> known = source.apply(harvest);
      if (!allowFewer) {
        harvest.refuseFewer();
      }
      destination.prepareCollected(harvest.trace().latest(known), harvest.trace().details(known));
      int owners = harvest.write();
      destination.warnOfOutdated(progress::say);
      destination.summarize(progress::say);
      progress.say("Collected " + read + " records of " + owners + " recordings or groups.");
      tally.summary(folder.path().toString()).forEach(progress::say);
    }
  }
}
