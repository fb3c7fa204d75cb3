package dev.phaselock.cli.job;

import dev.phaselock.cli.console.Interruption;
import dev.phaselock.cli.console.Progress;
import java.io.PrintWriter;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** The console of a command that runs a job until Ctrl-C. */
public final class Attendance implements AutoCloseable {
  private final Interruption interruption = new Interruption();
  private final Progress progress;
  private volatile @Nullable LiveJob job;

  public Attendance(PrintWriter err) {
    progress = new Progress(err, this::status);
  }

  public void say(String line) {
    progress.say(line);
  }

  /** Prints {@code ready} once the job runs, and then its status, until Ctrl-C. */
  public void attend(LiveJob attended, String... ready)
      throws ExecutionException, InterruptedException {
    job = attended;
    if (attended.awaitStart(interruption.requested())) {
      for (String line : ready) {
        say(line);
      }
      attended.await(interruption.requested());
    }
    progress.close();
    say("Stopping ...");
  }

  private String status() {
    LiveJob attended = job;
    return attended == null ? "Starting" : attended.status();
  }

  @Override
  public void close() {
    progress.close();
    interruption.close();
  }
}
