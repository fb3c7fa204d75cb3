package dev.phaselock.cli.ssvep;

import dev.phaselock.cli.console.Progress;
import dev.phaselock.cli.report.ReportFlags;
import dev.phaselock.jobs.stage.Setup;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code phaselock evaluate}. */
@Command(
    name = "evaluate",
    description =
        "Cross-validates SSVEP decoding, or classification by PLV, on labelled recordings.",
    footer = {
      "",
      "Example:",
      "  phaselock evaluate -c speller.yaml -o evaluation --methods auto,etrca --windows 0.5s,1s data/",
      "",
      "With 'plv: {window: markers}' and no decode section, it classifies the markers' windows:",
      "  phaselock evaluate -c seraj2016-robust-phase.yaml -o study --subject-pattern '(S[0-9]+)R' data/"
    })
public final class EvaluateCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private StudyFlags study;
  @Mixin private DecodingEvaluation decoding;
  @Mixin private ReportFlags report;
  @Mixin private PlvEvaluation locking;

  @Override
  public Integer call() throws IOException {
    Setup setup = study.setup();
    int status =
        PlvEvaluation.suits(setup)
            ? locking.run(study, spec.commandLine())
            : decoding.run(setup, study, spec.commandLine());
    Consumer<String> say = line -> spec.commandLine().getErr().println(Progress.printable(line));
    study.folder().stateConfiguration(study.config().yaml().text(), say);
    report.write(study.folder().path(), say);
    return status;
  }
}
