package dev.phaselock.bridge.live;

import dev.phaselock.bridge.file.Signal;
import dev.phaselock.bridge.file.StatusWord;
import dev.phaselock.bridge.file.TriggerLine;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads one trigger channel of a device, by the same rules as a file's. */
final class DeviceTriggers {
  private final int column;
  private final String name;
  private final TriggerLine line;
  private final StatusWord status;
  private final Consumer<Notice> notices;
  private boolean identified;
  private boolean warned;

  DeviceTriggers(
      int column,
      Signal signal,
      @Nullable Long mask,
      Consumer<Marker> markers,
      Consumer<Notice> notices) {
    this.column = column;
    this.notices = notices;
    name = "channel " + signal.name();
    line = new TriggerLine(signal.rateHz(), mask, markers);
    status = new StatusWord(signal, signal.rateHz(), notices);
  }

  void accept(long sample, float[] values) {
    line.accept(sample, status.triggers(sample, values[column]));
    if (!identified && status.isGenuine()) {
      identified = true;
      notices.accept(StatusWord.REFERENCE_FREE);
    }
    if (!warned && !line.warning(name).isEmpty()) {
      warned = true;
      notices.accept(new Notice("warning", sample, 0, "", line.warning(name)));
    }
  }

  void end() {
    line.flush();
    status.flush();
  }
}
