package dev.phaselock.bridge.file.delimited;

import dev.phaselock.bridge.file.CytonPins;
import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.Timeline;
import dev.phaselock.bridge.file.TriggerLine;
import dev.phaselock.schemas.Marker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The markers of a Cyton's trigger pins, from a packet's last byte and the six after it. */
final class PinColumns implements MarkerSource {
  private final Input input;
  private final NumberStyle style;
  private final int footer;
  private final CytonPins pins = new CytonPins();
  private final List<Marker> markers = new ArrayList<>();
  private final TriggerLine line;
  private final double[] aux = new double[CytonPins.AUX_BYTES];

  PinColumns(Input input, TextTable table, int footer, double rateHz) {
    this.input = input;
    this.footer = footer;
    style = table.style();
    line = new TriggerLine(rateHz, input.options().triggerMask(), markers::add);
  }

  @Override
  public void add(long row, List<String> cells) {
    if (footer + aux.length < cells.size() && markers.size() <= Timeline.MAX_MARKERS) {
      Arrays.setAll(aux, i -> style.parse(cells.get(footer + 1 + i)));
      line.accept(row, pins.code(style.parse(cells.get(footer)), aux));
    }
  }

  @Override
  public void addTo(Timeline timeline) {
    line.flush();
    if (line.isRestless() || markers.size() > Timeline.MAX_MARKERS) {
      input.warn(
          "the board's pins change all the time, so they give no markers; --trigger-mask chooses those that are wired");
    } else {
      markers.forEach(each -> timeline.markStored((double) each.sample(), 0, each.text()));
    }
  }
}
