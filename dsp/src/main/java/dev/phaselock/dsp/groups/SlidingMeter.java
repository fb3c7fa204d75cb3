package dev.phaselock.dsp.groups;

import dev.phaselock.dsp.locking.PhasorRows;
import dev.phaselock.dsp.locking.PlvMeter;
import dev.phaselock.dsp.locking.PlvReading;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.function.BiConsumer;

/** Measures the windows that start at the multiples of the hop. */
record SlidingMeter(PlvMeter meter) implements GroupMeter {
  SlidingMeter(GroupDesign design) {
    this(new PlvMeter(design.plv(), design.windowUs(), design.hopUs(), true));
  }

  @Override
  public void add(
      PhasorRows rows, long fromUs, long untilUs, BiConsumer<PlvReading, String> receiver) {
    meter.add(rows, fromUs, untilUs, reading -> receiver.accept(reading, ""));
  }

  @Override
  public void endSegment() {
    meter.endSegment();
  }

  @Override
  public void save(StateWriter out) {
    meter.save(out);
  }

  @Override
  public void restore(StateReader in) {
    meter.restore(in);
  }
}
