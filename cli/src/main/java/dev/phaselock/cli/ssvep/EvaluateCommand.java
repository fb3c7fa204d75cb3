package dev.phaselock.cli.ssvep;

import dev.phaselock.jobs.stage.Setup;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code phaselock evaluate}. */
@Command(
    name = "evaluate",
    description = "Cross-validates SSVEP decoding on labelled recordings.",
    footer = {
      "",
      "Example:",
      "  phaselock evaluate -c speller.yaml -o evaluation --methods auto,etrca --windows 0.5s,1s data/"
    })
public final class EvaluateCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private StudyFlags study;
  @Mixin private DecodingEvaluation decoding;

  @Override
  public Integer call() {
    Setup setup = study.setup();
    return decoding.run(setup, study, spec.commandLine());
  }
}
