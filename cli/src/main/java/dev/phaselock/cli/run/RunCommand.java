package dev.phaselock.cli.run;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.bridge.file.RecordingFiles;
import dev.phaselock.cli.files.ReadFlags;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.output.Result;
import dev.phaselock.jobs.replay.Playlist;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code phaselock run}. */
@Command(
    name = "run",
    description = "Replays recordings through the job, and writes a folder of results for each.",
    footer = {"", "Example:", "  phaselock run -c lab.yaml -o results recordings/"})
public final class RunCommand implements Callable<Integer> {
  private enum Via {
    DIRECT,
    KAFKA
  }

  @Spec private CommandSpec spec;

  @Parameters(arity = "1..*", paramLabel = "INPUT", description = "Files, folders or a BIDS root.")
  private List<Path> inputs;

  @Mixin private ConfigFlags settings;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "DIR",
      description = "The folder for the results.")
  private Path folder;

  @Mixin private OutputFlags output;

  @Option(
      names = "--resume",
      description = "Go on with an interrupted run: skip the recordings that are finished.")
  private boolean resume;

  @Option(
      names = "--via",
      paramLabel = "WAY",
      description = "direct, or kafka for an embedded broker (default: direct).")
  private Via via = Via.DIRECT;

  @Option(
      names = "--block-samples",
      paramLabel = "N",
      description = "Samples in a block. Results do not depend on it.")
  private @Nullable Integer blockSamples;

  @Mixin private ReadFlags read;

  @Override
  public Integer call() throws Exception {
    if (blockSamples != null && blockSamples < 1) {
      throw new SettingsException("--block-samples is " + blockSamples + "; give 1 or more");
    }
    PrintWriter err = spec.commandLine().getErr();
    Config config = settings.config(err);
    RecordingFiles.Found found = RecordingFiles.find(inputs, read.options());
    Destination destination = output.destination(folder);
    List<RecordingFile> files = stillToDo(found.files(), destination, config);
    int parallelism =
        settings.parallelism(
            Math.max(1, Math.min(files.size(), Runtime.getRuntime().availableProcessors())));
    long startNs = System.nanoTime();
    try (ReplayProgress progress = new ReplayProgress(err, files.size())) {
      Tally tally = progress.tally();
      found.problems().forEach(tally::fail);
      if (!files.isEmpty()) {
        destination.prepare(config.yaml().text());
        Replay replay =
            new Replay(config, parallelism, new Destination(destination.folder(), true), tally);
        Playlist playlist = new Playlist(files.stream().map(file -> item(file, progress)).toList());
        if (via == Via.KAFKA) {
          replay.viaKafka(playlist, progress::say);
        } else {
          replay.direct(playlist);
        }
      }
      progress.summarize(
          found.files().size() - files.size(), (System.nanoTime() - startNs) / 1e9, folder);
      return tally.failures() == 0 ? 0 : 1;
    }
  }

  private Supplier<BlockSource> item(RecordingFile file, ReplayProgress progress) {
    return () ->
        progress.counting(
            new ForgivingSource(
                file, blockSamples == null ? 0 : blockSamples, progress.tally()::fail));
  }

  private List<RecordingFile> stillToDo(
      List<RecordingFile> files, Destination destination, Config config) throws IOException {
    if (!resume) {
      destination.requireFree(files.stream().map(RunCommand::owner).toList());
    }
    if ((resume || !destination.overwrite()) && destination.madeOtherwise(config.yaml().text())) {
      throw new SettingsException(
          folder
              + " holds results of another configuration, as its phaselock.json shows; choose another folder with -o, or start over with --overwrite");
    }
    return files.stream()
        .filter(file -> !(resume && destination.folder().isComplete(owner(file))))
        .toList();
  }

  private static Result.Owner owner(RecordingFile file) {
    return new Result.Owner(file.subject(), file.recording());
  }
}
