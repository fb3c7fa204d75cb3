package dev.phaselock.cli.record;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.bridge.text.Setting;
import dev.phaselock.cli.bridge.KafkaFlags;
import dev.phaselock.cli.broker.ExpiryWatch;
import dev.phaselock.cli.console.Interruption;
import dev.phaselock.cli.console.OutputFolder;
import dev.phaselock.cli.console.Progress;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code phaselock record}. */
@Command(
    name = "record",
    description = "Archives the samples as BIDS, and the results beside them, until Ctrl-C.",
    footer = {"", "Example:", "  phaselock record --kafka 127.0.0.1:9092 -o archive"})
public final class RecordCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private OutputFolder folder;
  @Mixin private KafkaFlags kafka;

  @Option(
      names = "--roll",
      paramLabel = "DURATION",
      description = "Start new files after so long (default: 1h).")
  private @Nullable String roll;

  @Option(names = "--once", description = "Stop at the topics' present end.")
  private boolean once;

  private volatile @Nullable Recorder running;

  @Override
  public Integer call() throws IOException {
    KafkaSettings settings = kafka.settings();
    Duration length = Setting.ofFlag("--roll", roll).or(Recorder.DEFAULT_ROLL, Setting::duration);
    if (length.toSeconds() < 1) {
      throw new SettingsException("--roll is " + roll + "; give 1s or more");
    }
    try (Interruption interruption = new Interruption();
        Progress progress = new Progress(spec.commandLine().getErr(), this::status);
        ExpiryWatch unused = new ExpiryWatch(settings, progress::say)) {
      try (Recorder recorder =
          Recorder.start(settings, folder.path(), "-o", length, progress::say)) {
        running = recorder;
        if (once) {
          recorder.stopAtEnd();
        } else {
          progress.say("Archiving to " + folder.path() + " until Ctrl-C.");
        }
        CompletableFuture.anyOf(recorder.ended(), interruption.requested())
            .handle((done, thrownByClose) -> true)
            .join();
      }
      progress.say(status() + " in " + folder.path() + ".");
    }
    return 0;
  }

  private String status() {
    Recorder recorder = running;
    return recorder == null ? "Starting" : recorder.status();
  }
}
