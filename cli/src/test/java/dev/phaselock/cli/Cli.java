package dev.phaselock.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** Runs the command in this JVM, and keeps what it printed. */
public record Cli(int status, String out, String err) {
  public static Cli run(Object... arguments) {
    String[] args = Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.commandLine(args)
            .setOut(new PrintWriter(out, true))
            .setErr(new PrintWriter(err, true))
            .execute(args);
    return new Cli(status, out.toString(), err.toString());
  }

  /** Fails the test unless the command ended with status 0. */
  public Cli succeeded() {
    if (status != 0) {
      throw new AssertionError("exit status " + status + ":\n" + err);
    }
    return this;
  }
}
