package dev.phaselock.cli.ssvep;

import dev.phaselock.cli.console.Progress;
import dev.phaselock.cli.report.ReportFlags;
import dev.phaselock.jobs.causal.CausalFeature;
import dev.phaselock.jobs.ssvep.DecodeFeature;
import dev.phaselock.jobs.stage.Setup;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code phaselock evaluate}. */
@Command(
    name = "evaluate",
    description = "Scores SSVEP decoding, classification by PLV, or causal phase on recordings.",
    footer = {
      "",
      "Example:",
      "  phaselock evaluate -c speller.yaml -o evaluation --methods auto,etrca --windows 0.5s,1s data/",
      "",
      "With 'plv: {window: markers}' and no decode section, it classifies the markers' windows:",
      "  phaselock evaluate -c seraj2016-robust-phase.yaml -o study --subject-pattern '(S[0-9]+)R' data/",
      "",
      "With a causal section, it compares the phase and the triggers with the zero-phase truth:",
      "  phaselock evaluate -c loop.yaml -o out --max-errors 30,45 data/"
    })
public final class EvaluateCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private StudyFlags study;
  @Mixin private DecodingEvaluation decoding;
  @Mixin private ReportFlags report;
  @Mixin private PlvEvaluation locking;
  @Mixin private CausalEvaluation causal;

  @Override
  public Integer call() throws IOException {
    Setup setup = study.setup();
    Optional<CausalFeature> feature = setup.feature(CausalFeature.class);
    if (feature.isEmpty()) {
      causal.requireUnused();
    } else {
      study.folder().requireFree(List.of(CausalEvaluation.FILE));
    }
    int status = 0;
    if (PlvEvaluation.suits(setup)) {
      status = locking.run(study, spec.commandLine());
    } else if (feature.isEmpty() || setup.feature(DecodeFeature.class).isPresent()) {
      status = decoding.run(setup, study, spec.commandLine());
    }
    if (feature.isPresent()) {
      status = Math.max(status, causal.run(setup, feature.get(), study, spec.commandLine()));
    }
    Consumer<String> say = line -> spec.commandLine().getErr().println(Progress.printable(line));
    study.folder().stateConfiguration(study.config().yaml().text(), say);
    report.write(study.folder().path(), say);
    return status;
  }
}
