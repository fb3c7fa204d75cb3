package dev.phaselock.jobs.quality;

import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.config.Configs;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Mark;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.Stage;
import dev.phaselock.schemas.Notice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A feature that keeps what its stage is given. */
final class Probe implements Feature, Stage {
  final List<Mark> marks = new ArrayList<>();

  /** Each mark and each finding of mains, with how many samples had come before it. */
  final List<String> heard = new ArrayList<>();

  final List<float[]> rows = new ArrayList<>();
  List<String> leads = List.of();
  Findings findings;
  private final boolean looksAhead;

  Probe(boolean looksAhead) {
    this.looksAhead = looksAhead;
  }

  static Probe of(Eeg eeg, String yaml, boolean looksAhead, Notice... notices) {
    Probe probe = new Probe(looksAhead);
    probe.findings =
        eeg.run(Configs.lab(yaml).parse().with(List.of(probe)), List.of(), List.of(notices));
    return probe;
  }

  float value(int sample, int lead) {
    return rows.get(sample)[lead];
  }

  List<Float> lead(int lead) {
    return rows.stream().map(row -> row[lead]).toList();
  }

  @Override
  public Stage open(Layout layout, Output output) {
    leads = layout.leads();
    return this;
  }

  @Override
  public boolean looksAhead() {
    return looksAhead;
  }

  @Override
  public void samples(Samples samples) {
    for (long n = samples.firstSample(); n < samples.endSample(); n++) {
      rows.add(Arrays.copyOfRange(samples.values(), samples.position(n), samples.position(n + 1)));
    }
  }

  @Override
  public void marked(Mark mark) {
    marks.add(mark);
    heard.add(mark + " after " + rows.size());
  }

  @Override
  public void mains(long sample, double frequencyHz) {
    heard.add(frequencyHz + " Hz after " + rows.size());
  }

  @Override
  public void endSegment() {}

  @Override
  public long reachSamples() {
    return 0;
  }

  @Override
  public void save(StateWriter out) {}

  @Override
  public void restore(StateReader in) {}
}
