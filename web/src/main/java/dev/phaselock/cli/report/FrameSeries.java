package dev.phaselock.cli.report;

import dev.phaselock.cli.plots.Frames;
import dev.phaselock.cli.plots.Row;

/** Gives a file's sampled rows to the frames of a plot. */
record FrameSeries(Frames frames) implements RowSeries {
  @Override
  public void accept(Row row) {
    frames.accept(row);
  }

  @Override
  public double timeOf(Row row) {
    return frames.timeOf(row);
  }

  @Override
  public String seriesOf(Row row) {
    return frames.seriesOf(row);
  }

  @Override
  public int seriesCount() {
    return frames.seriesCount();
  }
}
