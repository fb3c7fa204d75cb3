package dev.phaselock.jobs.stage;

import dev.phaselock.dsp.analytic.AnalyticRows;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;
import java.util.List;
import java.util.function.Function;

/** Several stages as one, which run in their order. */
public record Stages(List<Stage> all) implements Stage {
  /** One stage for each item, such as each band. */
  public static <T> Stage each(List<T> items, Function<T, Stage> open) {
    return new Stages(items.stream().map(open).toList());
  }

  @Override
  public void samples(Samples samples) {
    for (Stage stage : all) {
      stage.samples(samples);
    }
  }

  @Override
  public void analytic(AnalyticRows rows) {
    all.forEach(stage -> stage.analytic(rows));
  }

  @Override
  public void marker(Marker marker) {
    all.forEach(stage -> stage.marker(marker));
  }

  @Override
  public void notice(Notice notice) {
    all.forEach(stage -> stage.notice(notice));
  }

  @Override
  public void mains(long sample, double frequencyHz) {
    all.forEach(stage -> stage.mains(sample, frequencyHz));
  }

  @Override
  public void marked(Mark mark) {
    for (Stage stage : all) {
      stage.marked(mark);
    }
  }

  @Override
  public void endSegment() {
    all.forEach(Stage::endSegment);
  }

  @Override
  public void endRecording() {
    all.forEach(Stage::endRecording);
  }

  @Override
  public long reachSamples() {
    return all.stream().mapToLong(Stage::reachSamples).max().orElse(0);
  }

  @Override
  public void save(StateWriter out) {
    all.forEach(stage -> stage.save(out));
  }

  @Override
  public void restore(StateReader in) {
    all.forEach(stage -> stage.restore(in));
  }
}
