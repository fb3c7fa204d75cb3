package dev.phaselock.cli.report;

import dev.phaselock.bridge.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import picocli.CommandLine.Option;

/** Whether a command ends with a report, as a picocli mixin. */
public final class ReportFlags {
  @Option(names = "--no-report", description = "Do not write report.html.")
  private boolean unwanted;

  /** Writes the folder's report. The results stand without it, so a failure is only a warning. */
  public void write(Path folder, Consumer<String> say) {
    Path file = folder.resolve(Report.NAME);
    try {
      if (unwanted) {
        if (Files.deleteIfExists(file)) {
          say.accept("Removed " + file + ", which showed earlier results.");
        }
        return;
      }
      Report report = new Report(folder, Report.DEFAULT_DETAIL);
      if (report.hasResults()) {
        report.write().forEach(problem -> say.accept("warning: " + problem));
        say.accept("The report is " + file);
      }
    } catch (IOException | InputException e) {
      say.accept("warning: there is no new report: " + e.getMessage());
    }
  }
}
