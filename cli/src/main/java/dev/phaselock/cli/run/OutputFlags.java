package dev.phaselock.cli.run;

import dev.phaselock.cli.console.Overwrite;
import dev.phaselock.jobs.output.Format;
import dev.phaselock.jobs.output.ResultFolder;
import java.nio.file.Path;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How results are written, as a picocli mixin. */
public final class OutputFlags {
  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "csv, avro or parquet (default: csv).")
  private Format format = Format.CSV;

  @Mixin private Overwrite overwrite;

  public Destination destination(Path folder) {
    return new Destination(new ResultFolder(folder.toString(), format), overwrite.isAllowed());
  }
}
