package dev.phaselock.cli.report;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.text.Setting;
import dev.phaselock.cli.console.Progress;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code phaselock report}. */
@Command(
    name = "report",
    description = "Writes DIR/report.html from the results in DIR, replacing any earlier one.",
    footer = {"", "Example:", "  phaselock report out --detail 40"})
public final class ReportCommand implements Callable<Integer> {
  private static final int MAX_DETAIL = 500;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "DIR", description = "What run, collect or evaluate wrote.")
  private Path folder;

  @Option(
      names = "--detail",
      paramLabel = "N",
      description =
          "How many recordings get plots; the rest get a row (default: ${DEFAULT-VALUE}).")
  private String detail = Integer.toString(Report.DEFAULT_DETAIL);

  @Override
  public Integer call() {
    int detailed = Setting.ofFlag("--detail", detail).integer(0, MAX_DETAIL);
    if (!Files.isDirectory(folder)) {
      throw new InputException(folder + ": there is no such folder; check the path");
    }
    Report report = new Report(folder, detailed);
    if (!report.hasResults()) {
      throw new InputException(
          folder + " holds no results; give the folder that -o named in run, collect or evaluate");
    }
    List<String> problems = report.write();
    PrintWriter err = spec.commandLine().getErr();
    problems.forEach(problem -> err.println("phaselock: " + Progress.printable(problem)));
    err.println("The report is " + folder.resolve(Report.NAME));
    return problems.isEmpty() ? 0 : 1;
  }
}
