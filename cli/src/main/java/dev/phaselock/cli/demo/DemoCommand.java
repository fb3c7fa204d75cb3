package dev.phaselock.cli.demo;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.InStep;
import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.text.Setting;
import dev.phaselock.cli.dashboard.DashboardFlags;
import dev.phaselock.cli.report.ReportFlags;
import dev.phaselock.cli.run.Destination;
import dev.phaselock.cli.run.OutputFlags;
import dev.phaselock.cli.run.Replay;
import dev.phaselock.cli.run.ReplayProgress;
import dev.phaselock.jobs.output.Result;
import dev.phaselock.jobs.replay.Playlist;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code phaselock demo}. */
@Command(
    name = "demo",
    description =
        "Streams a simulated lab through an embedded Kafka broker and Flink, and sets the results beside the truth.",
    footer = {"", "Examples:", "  phaselock demo", "  phaselock demo --live"})
public final class DemoCommand implements Callable<Integer> {
  private static final String FOLDER = "phaselock-demo";
  private static final int MAX_SUBJECTS = 1000;
  private static final int MAX_SECONDS = 7 * 86_400;
  private static final int USUAL_SECONDS = 60;
  private static final long BLOCK_US = 1_000_000;

  @Spec private CommandSpec spec;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "The folder for the results (default: a new " + FOLDER + ").")
  private @Nullable Path folder;

  @Option(
      names = "--subjects",
      paramLabel = "N",
      description = "How many subjects (default: ${DEFAULT-VALUE}).")
  private String subjects = "8";

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description =
          "The length of each recording (default: " + USUAL_SECONDS + ", or a week with --live).")
  private @Nullable String seconds;

  @Mixin private OutputFlags output;
  @Mixin private ReportFlags report;

  @Option(
      names = "--live",
      description =
          "Stream in real time and serve the dashboard, until Ctrl-C. It writes no files.")
  private boolean live;

  @Mixin private DashboardFlags dashboard;

  @Override
  public Integer call() throws Exception {
    int count = Setting.ofFlag("--subjects", subjects).integer(1, MAX_SUBJECTS);
    int lengthS =
        Setting.ofFlag("--seconds", seconds)
            .or(live ? MAX_SECONDS : USUAL_SECONDS, given -> given.integer(1, MAX_SECONDS));
    DemoLab lab = DemoLab.of(count, lengthS);
    if (!live) {
      return replay(lab, spec.commandLine().getErr());
    }
    if (folder != null) {
      throw new SettingsException(
          "--live writes no files; leave out -o, and use 'phaselock collect' while it runs");
    }
    LiveDemo.run(lab, dashboard, spec.commandLine().getErr());
    return 0;
  }

  private int replay(DemoLab lab, PrintWriter err) throws Exception {
    Destination destination = output.destination(folder == null ? newFolder() : folder);
    destination.requireFree(
        lab.recordings().stream()
            .map(each -> new Result.Owner(each.subject(), each.recording()))
            .toList());
    destination.requireSame(lab.config().yaml().text(), false);
    destination.prepare(lab.config().yaml().text(), "");
    long startNs = System.nanoTime();
    Scoreboard scoreboard = new Scoreboard();
    try (ReplayProgress progress = new ReplayProgress(err, lab.recordings().size())) {
      progress.say(
          "Simulating "
              + lab.recordings().size()
              + " subjects, with noise, mains hum and offsets of up to 20 mV.");
      List<InStep.Member> members =
          lab.recordings().stream().map(each -> new InStep.Member(each::open, 0)).toList();
      Supplier<BlockSource> everyone =
          () -> progress.counting(new InStep(members, DemoLab.RATE_HZ, BLOCK_US));
      new Replay(lab.config(), 1, destination, progress.tally().andThen(scoreboard))
          .viaKafka(new Playlist(List.of(everyone)), progress::say);
      scoreboard.print(lab, spec.commandLine().getOut());
      progress.summarize(0, (System.nanoTime() - startNs) / 1e9, destination.folder().path());
      report.write(destination.folder().path(), progress::say);
      return progress.tally().failures() == 0 ? 0 : 1;
    }
  }

  /** A second demo neither fails nor replaces the first one's results. */
  private Path newFolder() {
    Path free = Path.of(FOLDER);
    for (int n = 2; Files.exists(free) && !output.destination(free).overwrite(); n++) {
      free = Path.of(FOLDER + "-" + n);
    }
    return free;
  }
}
