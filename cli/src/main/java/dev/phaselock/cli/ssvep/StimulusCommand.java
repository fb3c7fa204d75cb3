package dev.phaselock.cli.ssvep;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.cli.console.Progress;
import dev.phaselock.cli.console.RequiredConfig;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.output.CsvWriter;
import dev.phaselock.jobs.ssvep.Paradigm;
import dev.phaselock.jobs.ssvep.Paradigms;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code phaselock stimulus}. */
@Command(
    name = "stimulus",
    description = "Prints each target's on/off sequence for a display, frame by frame, as CSV.",
    footer = {
      "",
      StimulusCommand.CAUTION,
      "",
      "Example:",
      "  phaselock stimulus -c speller.yaml --refresh 60 > frames.csv"
    })
public final class StimulusCommand implements Callable<Integer> {
  static final String CAUTION =
      "Caution: flicker can cause seizures in people with photosensitive epilepsy, most of all at 15 to 25 Hz. Screen and inform participants first, and stop if anyone feels unwell.";

  private static final long MOST_CELLS = 20_000_000;

  @Spec private CommandSpec spec;

  @Mixin private RequiredConfig config;

  @Option(
      names = "--refresh",
      required = true,
      paramLabel = "HZ",
      description = "The display's frames a second, or the update rate of an LED driver.")
  private String refresh;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "The length (default: the latency and the window, or one TFSK word).")
  private @Nullable String seconds;

  @Override
  public Integer call() throws IOException {
    double refreshHz = Paradigms.refreshHz(Setting.ofFlag("--refresh", refresh));
    Paradigm paradigm =
        StudyFlags.decode(Config.read(config.file()).parse(), config.file()).paradigm();
    List<List<Light>> targets =
        IntStream.range(0, paradigm.ids().size())
            .mapToObj(target -> Light.of(paradigm, target))
            .toList();
    List<Light> lights = targets.stream().flatMap(List::stream).toList();
    Setting length = Setting.ofFlag("--seconds", seconds);
    int frames = frames(length.or(Light.trialS(paradigm), Setting::positive), refreshHz);
    if ((long) frames * (lights.size() + 10) > MOST_CELLS) {
      throw length.error(
          "must be lower: the limit is "
              + MOST_CELLS / (lights.size() + 10)
              + " frames for these targets");
    }
    PrintWriter err = spec.commandLine().getErr();
    err.println(CAUTION);
    DisplayLimits.warnings(targets, refreshHz, frames(Light.trialS(paradigm), refreshHz))
        .forEach(warning -> err.println("warning: " + Progress.printable(warning)));
    spec.commandLine().getOut().print(table(lights, frames, refreshHz));
    spec.commandLine().getOut().flush();
    return 0;
  }

  private static int frames(double lengthS, double refreshHz) {
    return Math.max(1, (int) Math.ceil(lengthS * refreshHz - 1e-6));
  }

  private static String table(List<Light> lights, int frames, double refreshHz) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    List<String> header =
        Stream.concat(Stream.of("frame", "time_s"), lights.stream().map(Light::name)).toList();
    try (CsvWriter csv = new CsvWriter(bytes, header)) {
      for (int frame = 0; frame < frames; frame++) {
        csv.integer(frame);
        csv.real(frame / refreshHz);
        for (Light light : lights) {
          csv.integer(light.isLit(frame, refreshHz) ? 1 : 0);
        }
        csv.endRow();
      }
    }
    return bytes.toString(StandardCharsets.UTF_8);
  }
}
