package dev.phaselock.jobs.comb;

import dev.phaselock.dsp.comb.Comb;
import dev.phaselock.dsp.comb.CombDesign;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.Stage;
import dev.phaselock.schemas.Flags;
import dev.phaselock.schemas.Floats;
import dev.phaselock.schemas.avro.CombSpan;
import java.util.Arrays;

/**
 * Emits one comb's output in spans of about a quarter of a second that end at multiples of their
 * length.
 */
final class CombStage implements Stage {
  private static final int MAX_SPAN_VALUES = 1 << 17;

  private final CombDesign design;
  private final Layout layout;
  private final Output output;
  private final Comb comb;
  private final int leads;
  private final int span;
  private final float[] valuesUv;
  private boolean[] settled;
  private long firstSample;
  private int count;

  CombStage(CombDesign design, Layout layout, Output output) {
    this.design = design;
    this.layout = layout;
    this.output = output;
    leads = layout.leads().size();
    comb = new Comb(design, leads);
    span = (int) Math.max(1, Math.min(Math.round(layout.rateHz() / 4), MAX_SPAN_VALUES / leads));
    valuesUv = new float[span * leads];
    settled = new boolean[span * leads];
  }

  @Override
  public void samples(Samples samples) {
    for (long from = samples.firstSample(); from < samples.endSample(); ) {
      long spanEnd = SampleClock.nextMultiple(from + 1, span);
      long to = Math.min(spanEnd, samples.endSample());
      firstSample = from - count;
      comb.filter(samples.slice(from, to), valuesUv, settled, count * leads);
      count += (int) (to - from);
      if (to == spanEnd) {
        emit();
      }
      from = to;
    }
  }

  private void emit() {
    output.emit(
        new CombSpan(
            layout.subject(),
            layout.recording(),
            firstSample,
            output.timeUs(firstSample),
            layout.rateHz(),
            layout.leads(),
            design.frequencyHz(),
            Floats.of(Arrays.copyOf(valuesUv, count * leads)),
            Flags.of(Arrays.copyOf(settled, count * leads))));
    count = 0;
  }

  @Override
  public void endSegment() {
    if (count > 0) {
      emit();
    }
    comb.endSegment();
  }

  @Override
  public long reachSamples() {
    return span;
  }

  @Override
  public void save(StateWriter out) {
    comb.save(out);
    out.putLong(firstSample);
    out.putInt(count);
    out.putFloats(valuesUv, count * leads);
    out.putBooleans(settled);
  }

  @Override
  public void restore(StateReader in) {
    comb.restore(in);
    firstSample = in.getLong();
    count = in.getInt();
    in.getFloats(valuesUv);
    settled = in.getBooleans();
  }
}
