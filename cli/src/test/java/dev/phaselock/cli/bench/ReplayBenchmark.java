package dev.phaselock.cli.bench;

import dev.phaselock.cli.Child;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;
import org.apache.kafka.common.utils.Utils;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Times {@code run} as a whole process, in turns with a baseline program if one is given. */
@Command(name = "benchmark replay", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class ReplayBenchmark implements Callable<Integer> {
  private static final int DISTINCT_FILES = 4;
  private static final String WORK =
      """
      phase: {frequencies: [10, 12, 15], window: 2s, hop: 1s}
      analytic:
        bands: [{name: alpha, center: 10, pass: 0.3, stop: 0.5, order: 6}]
        ensemble: %d
        emit: false
      plv: {pairs: all, window: 4s, hop: 4s}
      """;

  @Option(names = "--recordings")
  int recordings = 800;

  @Option(names = "--seconds")
  int seconds = 120;

  @Option(names = "--channels")
  int channels = 64;

  @Option(names = "--rate")
  int rateHz = 160;

  @Option(names = "--filters", split = ",")
  List<Integer> ensembles = List.of(1, 100);

  @Option(names = "--runs")
  int runs = 3;

  @Option(
      names = "--baseline",
      split = " ",
      description = "A command that takes OUT_DIR FILTERS PROCESSES FILE...")
  List<String> baseline = List.of();

  @Option(
      names = "--baseline-recordings",
      description = "How many the baseline gets with more than one filter.")
  int slowRecordings = 16;

  public static void main(String[] args) {
    System.exit(new CommandLine(new ReplayBenchmark()).execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("phaselock-replay-");
    try {
      List<Path> files = makeInput(Files.createDirectory(folder.resolve("in")));
      for (int ensemble : ensembles) {
        compare(folder, files, ensemble);
      }
    } finally {
      Utils.delete(folder.toFile());
    }
    return 0;
  }

  private List<Path> makeInput(Path folder) throws IOException {
    List<Path> files = new ArrayList<>();
    for (int i = 0; i < recordings; i++) {
      files.add(folder.resolve("r" + i + ".edf"));
      if (i < DISTINCT_FILES) {
        MadeEdf.write(files.get(i), i, channels, rateHz, seconds);
      } else {
        Files.copy(files.get(i % DISTINCT_FILES), files.get(i));
      }
    }
    return files;
  }

  private void compare(Path folder, List<Path> files, int ensemble)
      throws IOException, InterruptedException {
    Path config = Files.writeString(folder.resolve("work.yaml"), WORK.formatted(ensemble));
    Path out = folder.resolve("out");
    Path log = folder.resolve("log");
    List<Path> theirFiles =
        files.subList(0, ensemble == 1 ? recordings : Math.min(recordings, slowRecordings));
    List<Object> theirCommand = new ArrayList<>(baseline);
    theirCommand.addAll(List.of(out, ensemble, Runtime.getRuntime().availableProcessors()));
    theirCommand.addAll(theirFiles);
    List<Cost> ours = new ArrayList<>();
    List<Cost> theirs = new ArrayList<>();
    for (int run = 0; run < runs; run++) {
      ours.add(
          Cost.of(
              Child.launch(
                  log, "run", "-c", config, "-o", out, "--format", "avro", folder.resolve("in"))));
      Utils.delete(out.toFile());
      if (!baseline.isEmpty()) {
        theirs.add(Cost.of(Child.program(log, theirCommand.toArray())));
        Utils.delete(out.toFile());
      }
    }
    double ourRate = report("phaselock", ensemble, recordings, ours);
    System.out.printf(
        "  CPU %.1f s, peak memory %.0f MiB%n",
        median(ours, Cost::cpuS), median(ours, Cost::peakMib));
    if (!theirs.isEmpty()) {
      System.out.printf(
          "  phaselock has %.1f times that throughput%n",
          ourRate / report("baseline", ensemble, theirFiles.size(), theirs));
    }
  }

  private double report(String who, int ensemble, int files, List<Cost> costs) {
    double rate = (double) files * channels * rateHz * seconds / median(costs, Cost::wallS) / 1e6;
    System.out.printf(
        "%s, %d filters, %d recordings: %.2f million channel-samples a second; seconds %s%n",
        who,
        ensemble,
        files,
        rate,
        costs.stream().map(cost -> "%.1f".formatted(cost.wallS())).toList());
    return rate;
  }

  private static double median(List<Cost> costs, ToDoubleFunction<Cost> part) {
    return costs.stream().mapToDouble(part).sorted().toArray()[costs.size() / 2];
  }
}
