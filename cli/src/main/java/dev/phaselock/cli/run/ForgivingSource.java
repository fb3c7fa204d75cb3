package dev.phaselock.cli.run;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Notice;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A file's blocks, whose failure costs only that file. What was read before it is kept, with an
 * error event.
 */
final class ForgivingSource implements BlockSource {
  private final RecordingFile file;
  private final int blockSamples;
  private final Consumer<String> failures;
  private @Nullable BlockSource source;
  private @Nullable Block latest;
  private boolean failed;

  ForgivingSource(RecordingFile file, int blockSamples, Consumer<String> failures) {
    this.file = file;
    this.blockSamples = blockSamples;
    this.failures = failures;
  }

  @Override
  public @Nullable Block next() {
    if (failed) {
      return null;
    }
    try {
      if (source == null) {
        source = file.open(blockSamples);
      }
      latest = source.next();
      return latest;
    } catch (InputException | SettingsException e) {
      if (Thread.currentThread().isInterrupted()) {
        // A stop closes the file. An ending here would make half a recording's results look whole.
        throw e;
      }
      failed = true;
      return ending(String.valueOf(e.getMessage()));
    }
  }

  private @Nullable Block ending(String reason) {
    if (latest == null) {
      failures.accept(reason);
      return null;
    }
    Notice error = new Notice(EventKind.ERROR.label(), latest.endSample(), 0, "", reason);
    return new Block(
        latest.header(),
        latest.endSample(),
        latest.timeUs(),
        new float[0],
        List.of(),
        List.of(error),
        true);
  }

  @Override
  public void close() {
    if (source != null) {
      source.close();
    }
  }
}
