package dev.phaselock.cli.run;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.cli.report.TableExtent;
import dev.phaselock.jobs.output.Format;
import dev.phaselock.jobs.output.Result;
import dev.phaselock.jobs.output.ResultFolder;
import dev.phaselock.jobs.output.ResultType;
import dev.phaselock.jobs.output.ResultTypes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Keeps results that Kafka has since deleted from being replaced by what is left of them. */
final class FewerResults {
  private FewerResults() {}

  /**
   * Throws {@link SettingsException} unless the new files cover all of the owner's present ones.
   */
  static void refuse(ResultFolder folder, Result.Owner owner, Map<ResultType<?>, Path> fresh) {
    for (ResultType<?> type : ResultTypes.files()) {
      for (Format format : Format.values()) {
        Path file = folder.of(owner).resolve(format.fileName(type));
        Optional<String> loss =
            Files.exists(file)
                ? loss(type, file, format, fresh.get(type), folder.format())
                : Optional.empty();
        if (loss.isPresent()) {
          throw new SettingsException(
              "%s %s, so nothing was replaced; Kafka may have deleted its records. Choose another folder with -o, or accept the loss with --overwrite --allow-fewer"
                  .formatted(file, loss.get()));
        }
      }
    }
  }

  /** A count alone would miss a head that expired while the tail grew. */
  private static Optional<String> loss(
      ResultType<?> type, Path file, Format format, @Nullable Path fresh, Format freshFormat) {
    if (fresh == null) {
      return Optional.of("would be removed");
    }
    try {
      long differsAt = Files.mismatch(file, fresh);
      if (differsAt < 0 || differsAt == Files.size(file)) {
        return Optional.empty();
      }
      TableExtent now = TableExtent.of(file, type, format);
      TableExtent then = TableExtent.of(fresh, type, freshFormat);
      if (then.rows() < now.rows()) {
        return Optional.of("would go from %d rows to %d".formatted(now.rows(), then.rows()));
      }
      if (then.start() > now.start() || then.end() < now.end()) {
        return Optional.of(
            "would lose its " + (then.start() > now.start() ? "first" : "last") + " rows");
      }
      return Optional.empty();
    } catch (IOException e) {
      return Optional.of("cannot be compared with the new results (" + e.getMessage() + ")");
    }
  }
}
