package dev.phaselock.jobs.replay;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.InputException;
import dev.phaselock.jobs.intake.Recording;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.avro.Event;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;

/** Runs a recording as the job would, for commands that have no file of events. */
public final class StrictReplay {
  private StrictReplay() {}

  /** Throws {@link InputException} for the recording's first error event, once it has ended. */
  public static void run(Setup setup, BlockSource blocks, Consumer<SpecificRecord> records) {
    List<String> errors = new ArrayList<>();
    Recording.replay(
        setup,
        blocks,
        record -> {
          if (record instanceof Event event && event.getKind().equals(EventKind.ERROR.label())) {
            errors.add(event.getDetail());
          }
          records.accept(record);
        });
    if (!errors.isEmpty()) {
      throw new InputException(errors.get(0));
    }
  }
}
