package dev.phaselock.cli.bridge;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.file.RecordingFiles;
import dev.phaselock.bridge.live.Acquisition;
import dev.phaselock.bridge.live.DeviceSettings;
import dev.phaselock.bridge.live.DevicesFile;
import dev.phaselock.bridge.live.Pace;
import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.bridge.text.Setting;
import dev.phaselock.bridge.text.Yaml;
import dev.phaselock.cli.console.Interruption;
import dev.phaselock.cli.console.Progress;
import dev.phaselock.cli.files.ReadFlags;
import java.io.PrintWriter;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Publishes amplifiers, the simulator and files to Kafka. It loads no class of Flink. */
@Command(
    name = "bridge",
    description = "Publishes amplifiers, the simulator or recordings to Kafka.",
    footer = {
      "",
      "Examples:",
      "  phaselock bridge sim: --subject alice --kafka 127.0.0.1:9092",
      "  phaselock bridge cyton:/dev/ttyUSB0 --subject alice --markers tcp:5005 --kafka 127.0.0.1:9092",
      "  phaselock bridge biosemi:127.0.0.1:778 --rate 2048 --channels 64,Status --kafka 127.0.0.1:9092",
      "  phaselock bridge devices.yaml --kafka 127.0.0.1:9092",
      "  phaselock bridge recordings/ --speed max --kafka 127.0.0.1:9092"
    })
public final class BridgeCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "SOURCE",
      description =
          "A file or folder, a devices file (.yaml), sim:, lsl:NAME, cyton:DEVICE,"
              + " biosemi:HOST:PORT or rda:HOST:PORT.")
  private List<String> sources = new ArrayList<>();

  @Mixin private KafkaFlags kafka;
  @Mixin private ReadFlags read;

  @Option(
      names = "--speed",
      paramLabel = "X|max",
      description = "Of files and sim:, as a multiple of real time (default: 1).")
  private String speed = "1";

  @Option(
      names = "--block-samples",
      paramLabel = "N",
      description = "The most samples in a block (default: 40 ms of real time).")
  private @Nullable String blockSamples;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "End a device's recording at this length (default: at Ctrl-C).")
  private @Nullable String seconds;

  @Option(
      names = "--recording",
      paramLabel = "ID",
      description = "A device's recording id (default: its UTC start time).")
  private @Nullable String recording;

  @Option(
      names = "--markers",
      paramLabel = "FROM",
      description =
          "tcp:PORT takes lines on 127.0.0.1 as markers, and lsl:NAME a marker stream; may be"
              + " repeated (default: for lsl: sources every marker stream, else none).")
  private List<String> markers = new ArrayList<>();

  @Mixin private SpoolFlags spool;

  @Override
  public Integer call() throws InterruptedException {
    KafkaSettings settings = kafka.settings();
    ReadOptions options = read.options();
    List<DeviceSettings> devices = new ArrayList<>();
    List<Path> paths = new ArrayList<>();
    for (String source : sources) {
      if (DeviceSettings.isDevice(source)) {
        devices.add(new DeviceSettings(source, options, recording, markers));
      } else if (source.matches("(?i).*\\.ya?ml")) {
        devices.addAll(listed(path(source), options));
      } else {
        paths.add(path(source));
      }
    }
    check(devices);
    if (!devices.isEmpty() && (options.people() != null || options.align() != null)) {
      throw new SettingsException(
          "--people and --align are for files, not devices; leave them out");
    }
    Pace pace = pace();
    PrintWriter err = spec.commandLine().getErr();
    RecordingFiles.Found found = RecordingFiles.find(paths, options);
    found.problems().forEach(problem -> err.println("phaselock: " + Progress.printable(problem)));
    found.warnings().forEach(warning -> err.println("warning: " + Progress.printable(warning)));
    if (!paths.isEmpty() && found.files().isEmpty() && devices.isEmpty()) {
      return 1;
    }
    try (Interruption interruption = new Interruption()) {
      CountDownLatch stop = new CountDownLatch(1);
      var unused = interruption.requested().thenRun(stop::countDown);
      boolean whole =
          new BridgeRun(settings, pace, err).publish(devices, found.files(), spool, stop);
      return whole && found.problems().isEmpty() ? 0 : 1;
    }
  }

  private List<DeviceSettings> listed(Path file, ReadOptions options) {
    if (options.subject() != null || recording != null) {
      throw new SettingsException(
          file + " names each device's subject and recording; leave out --subject and --recording");
    }
    return DevicesFile.read(Yaml.read(file), options, markers);
  }

  private void check(List<DeviceSettings> devices) {
    if (sources.isEmpty() && !spool.isGiven()) {
      throw new SettingsException(
          "there is no SOURCE; give one, such as sim: or a recording's path");
    }
    if (devices.isEmpty() && (seconds != null || recording != null || !markers.isEmpty())) {
      throw new SettingsException(
          "--seconds, --recording and --markers are for devices, not files; leave them out");
    }
    Acquisition.check(devices);
  }

  private Pace pace() {
    Setting factor = Setting.ofFlag("--speed", speed);
    return new Pace(
        factor.is("max") ? Double.POSITIVE_INFINITY : factor.positive(),
        Setting.ofFlag("--block-samples", blockSamples).or(0, n -> n.integer(1, Integer.MAX_VALUE)),
        Setting.ofFlag("--seconds", seconds).or(Double.POSITIVE_INFINITY, Setting::positive));
  }

  private static Path path(String source) {
    try {
      return Path.of(source);
    } catch (InvalidPathException e) {
      throw new SettingsException(source + " is neither a path nor a device; see --help");
    }
  }
}
