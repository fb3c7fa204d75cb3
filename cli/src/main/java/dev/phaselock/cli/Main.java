package dev.phaselock.cli;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.SettingsException;
import dev.phaselock.cli.bridge.BridgeCommand;
import dev.phaselock.cli.broker.BrokerCommand;
import dev.phaselock.cli.console.Interruption;
import dev.phaselock.cli.dashboard.DashboardCommand;
import dev.phaselock.cli.demo.DemoCommand;
import dev.phaselock.cli.files.ExportCommand;
import dev.phaselock.cli.files.InspectCommand;
import dev.phaselock.cli.job.JobCommand;
import dev.phaselock.cli.job.UpCommand;
import dev.phaselock.cli.record.RecordCommand;
import dev.phaselock.cli.relay.RelayCommand;
import dev.phaselock.cli.report.ReportCommand;
import dev.phaselock.cli.run.CollectCommand;
import dev.phaselock.cli.run.RunCommand;
import dev.phaselock.cli.simulate.SimulateCommand;
import dev.phaselock.cli.ssvep.CalibrateCommand;
import dev.phaselock.cli.ssvep.EvaluateCommand;
import dev.phaselock.cli.ssvep.StimulusCommand;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The entry point: picks the subcommand, and turns failures into one line and an exit status. */
@Command(
    name = "phaselock",
    description = "Turns multichannel EEG into phase features, live or from recordings.",
    footer = {"", "Start with: phaselock demo"},
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Version.class,
    sortOptions = false,
    usageHelpWidth = 100)
public final class Main {
  @Option(
      names = "--verbose",
      scope = ScopeType.INHERIT,
      description = "Show stack traces and the logs of Flink and Kafka.")
  private boolean verbose;

  private Main() {}

  /** The subcommands, in the order of the help. Only the one that runs is loaded. */
  private static Map<String, Supplier<Object>> subcommands() {
    Map<String, Supplier<Object>> all = new LinkedHashMap<>();
    all.put("demo", () -> new DemoCommand());
    all.put("run", () -> new RunCommand());
    all.put("inspect", () -> new InspectCommand());
    all.put("export", () -> new ExportCommand());
    all.put("simulate", () -> new SimulateCommand());
    all.put("stimulus", () -> new StimulusCommand());
    all.put("calibrate", () -> new CalibrateCommand());
    all.put("evaluate", () -> new EvaluateCommand());
    all.put("up", () -> new UpCommand());
    all.put("broker", () -> new BrokerCommand());
    all.put("bridge", () -> new BridgeCommand());
    all.put("job", () -> new JobCommand());
    all.put("relay", () -> new RelayCommand());
    all.put("record", () -> new RecordCommand());
    all.put("collect", () -> new CollectCommand());
    all.put("report", () -> new ReportCommand());
    all.put("dashboard", () -> new DashboardCommand());
    all.put("completion", () -> new CompletionCommand());
    return all;
  }

  public static void main(String[] args) {
    boolean verbose = Arrays.asList(args).contains("--verbose");
    System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", verbose ? "info" : "off");
    System.exit(commandLine(args).execute(args));
  }

  /** The parser for these arguments. Commands write to its {@code getOut} and {@code getErr}. */
  public static CommandLine commandLine(String... args) {
    Main main = new Main();
    CommandLine line = new CommandLine(main);
    Map<String, Supplier<Object>> all = subcommands();
    boolean one = args.length > 0 && all.containsKey(args[0]) && !args[0].equals("completion");
    for (String name : one ? List.of(args[0]) : all.keySet()) {
      line.addSubcommand(name, Objects.requireNonNull(all.get(name)).get());
    }
    return line.setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler((e, unused) -> usage(e))
        .setExecutionExceptionHandler((e, failed, unused) -> main.fail(e, failed));
  }

  private static int usage(ParameterException e) {
    CommandLine line = e.getCommandLine();
    line.getErr().println("phaselock: " + e.getMessage());
    CommandLine.UnmatchedArgumentException.printSuggestions(e, line.getErr());
    line.getErr().println("See '" + line.getCommandSpec().qualifiedName() + " --help'.");
    return CommandLine.ExitCode.USAGE;
  }

  private int fail(Exception failure, CommandLine line) {
    if (verbose) {
      failure.printStackTrace(line.getErr());
    }
    if (failure instanceof CancellationException) {
      line.getErr().println("phaselock: " + failure.getMessage());
      return Interruption.STATUS;
    }
    // Flink and Kafka wrap what was thrown, so the cause that is written for users may lie deep.
    Throwable root = failure;
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof SettingsException || cause instanceof InputException) {
        line.getErr().println("phaselock: " + cause.getMessage());
        return cause instanceof SettingsException
            ? CommandLine.ExitCode.USAGE
            : CommandLine.ExitCode.SOFTWARE;
      }
      root = cause;
    }
    boolean io = root instanceof IOException || root instanceof UncheckedIOException;
    line.getErr()
        .println(
            "phaselock: "
                + (io ? "reading or writing failed: " : "failed: ")
                + root
                + (verbose ? "" : " (--verbose shows where)"));
    return CommandLine.ExitCode.SOFTWARE;
  }
}
