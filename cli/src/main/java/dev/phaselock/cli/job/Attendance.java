package dev.phaselock.cli.job;

import dev.phaselock.cli.console.Interruption;
import dev.phaselock.cli.console.Progress;
import java.io.PrintWriter;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;

/** The console of a command that runs a job until Ctrl-C. */
public final class Attendance implements AutoCloseable {
  private final Interruption interruption = new Interruption();
  private final Progress progress;
  private volatile Supplier<String> status = () -> "Starting";

  public Attendance(PrintWriter err) {
    progress = new Progress(err, () -> status.get());
  }

  public void say(String line) {
    progress.say(line);
  }

  /** Prints {@code ready} once the job runs, and then its status, until Ctrl-C. */
  public void attend(LiveJob attended, String... ready)
      throws ExecutionException, InterruptedException {
    attend(attended, attended::status, ready);
  }

  /** The same, with another status line. */
  void attend(LiveJob attended, Supplier<String> line, String... ready)
      throws ExecutionException, InterruptedException {
    status = line;
    if (attended.awaitStart(interruption.requested())) {
      for (String each : ready) {
        say(each);
      }
      attended.await(interruption.requested());
    }
    progress.close();
    say("Stopping ...");
  }

  @Override
  public void close() {
    progress.close();
    interruption.close();
  }
}
