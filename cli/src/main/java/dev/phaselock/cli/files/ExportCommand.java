package dev.phaselock.cli.files;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.bridge.file.RecordingFiles;
import dev.phaselock.bridge.file.RecordingInfo;
import dev.phaselock.cli.console.Progress;
import dev.phaselock.jobs.output.CsvWriter;
import dev.phaselock.schemas.Block;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Writes a recording's samples as CSV. The file appears only once it is whole. */
@Command(
    name = "export",
    description = "Writes a recording as CSV: the sample index, then each channel in microvolts.",
    footer = {"", "Example: phaselock export S001R03.edf --channels C3,C4 -o S001R03.csv"})
public final class ExportCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "The recording.")
  private Path path;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "OUT.csv",
      description = "The file to write.")
  private Path output;

  @Option(names = "--overwrite", description = "Replace that file if it is there.")
  private boolean overwrite;

  @Mixin private ReadFlags read;

  private final AtomicLong written = new AtomicLong();

  @Override
  public Integer call() throws IOException {
    RecordingFile file = RecordingFiles.one(path, read.options());
    checkOutput(file);
    RecordingInfo info = file.info();
    PrintWriter err = spec.commandLine().getErr();
    InspectCommand.printWarnings(file, info, err);
    try (Progress unused =
        new Progress(err, () -> written + " of " + info.samples() + " samples")) {
      save(file, info.channels());
    } catch (IOException | UncheckedIOException e) {
      throw new InputException(
          output + ": cannot be written (" + e.getMessage() + "); choose another place with -o", e);
    }
    err.println(
        "Wrote "
            + written
            + " samples of "
            + info.channels().size()
            + " channels to "
            + output
            + ".");
    if (!info.skipped().isEmpty()) {
      err.println("Left out: " + info.skipped().size() + ", which 'phaselock inspect' lists.");
    }
    return 0;
  }

  private void checkOutput(RecordingFile file) throws IOException {
    if (Files.isDirectory(output)) {
      throw new SettingsException(output + " is a folder; give -o the name of a file");
    }
    if (Files.isRegularFile(output)) {
      if (Files.isSameFile(output, path) || Files.isSameFile(output, Path.of(file.path()))) {
        throw new SettingsException(output + " is the recording itself; give -o another name");
      }
      if (!overwrite) {
        throw new SettingsException(
            output + " exists; choose another name with -o, or replace it with --overwrite");
      }
    }
  }

  private void save(RecordingFile file, List<String> channels) throws IOException {
    if (Files.exists(output) && !Files.isRegularFile(output)) {
      write(file, channels, output);
      return;
    }
    Path target = Files.exists(output) ? output.toRealPath() : output.toAbsolutePath();
    Path partial =
        Files.createDirectories(target.resolveSibling(""))
            .resolve(".export-" + ProcessHandle.current().pid());
    partial.toFile().deleteOnExit();
    try {
      write(file, channels, partial);
      Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  private void write(RecordingFile file, List<String> channels, Path to) throws IOException {
    List<String> header = Stream.concat(Stream.of("sample"), channels.stream()).toList();
    try (BlockSource blocks = file.open(0);
        CsvWriter csv = new CsvWriter(Files.newOutputStream(to), header)) {
      for (Block block = blocks.next(); block != null; block = blocks.next()) {
        for (int n = 0; n < block.count(); n++) {
          csv.integer(block.firstSample() + n);
          for (int c = 0; c < channels.size(); c++) {
            csv.value(block.samplesUv()[n * channels.size() + c]);
          }
          csv.endRow();
        }
        written.addAndGet(block.count());
      }
    }
  }
}
