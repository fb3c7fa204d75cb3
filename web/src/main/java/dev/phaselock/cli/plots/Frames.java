package dev.phaselock.cli.plots;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.phaselock.bridge.text.Numbers;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gathers one table's rows, which come in time order, into the frames of each of its series. */
public final class Frames implements Consumer<Row> {
  private static final int MAX_SERIES = 16;

  private final Plot plot;
  private final double spacingS;
  private final Map<String, Deque<Frame>> series = new TreeMap<>();
  private @Nullable Columns columns;
  private double lastHz = Double.NaN;
  private String lastHzName = "";
  private String lastTime = "";
  private double lastTimeS = Double.NaN;

  private record Columns(
      List<String> names,
      int time,
      int series,
      int first,
      int second,
      int label,
      List<String> measures,
      int[] values) {}

  /** Leaves out each instant that is less than {@code spacingS} after the one before. */
  public Frames(Plot plot, double spacingS) {
    this.plot = plot;
    this.spacingS = spacingS;
  }

  /** In seconds: since the first sample, or for a group since 1970. */
  public double timeOf(Row row) {
    int column = columns(row).time();
    if (plot != Plot.INTER_PLV) {
      return row.number(column);
    }
    if (!row.text(column).equals(lastTime)) {
      lastTimeS = Instant.parse(row.text(column)).toEpochMilli() / 1e3;
      lastTime = row.text(column);
    }
    return lastTimeS;
  }

  public String seriesOf(Row row) {
    int column = columns(row).series();
    if (plot != Plot.COMB) {
      return column < 0 ? "" : row.text(column);
    }
    if (row.number(column) != lastHz) {
      lastHz = row.number(column);
      lastHzName = Numbers.plain(lastHz) + " Hz";
    }
    return lastHzName;
  }

  @Override
  public void accept(Row row) {
    Columns at = columns(row);
    String name = seriesOf(row);
    double timeS = timeOf(row);
    if (!Double.isFinite(timeS) || (series.size() == MAX_SERIES && !series.containsKey(name))) {
      return;
    }
    Deque<Frame> frames = series.computeIfAbsent(name, unused -> new ArrayDeque<>());
    String label = at.label() < 0 ? "" : row.text(at.label());
    Frame frame = frames.peekLast();
    if (frame == null || (timeS > frame.timeS && timeS >= frame.timeS + spacingS)) {
      double sample = plot.isPairwise() ? Double.NaN : row.number("sample");
      frame = new Frame(timeS, sample, label, at.measures(), frame == null ? 1 : frame.size);
      frames.add(frame);
    }
    if (frame.timeS == timeS
        && !frame.sealed
        && frame.label.equals(label)
        && frame.measures.equals(at.measures())) {
      if (plot == Plot.INTER_PLV) {
        frame.nameChannels(row.text("channel_a"), row.text("channel_b"));
      }
      frame.add(row.text(at.first()), row.text(at.second()), row, at.values());
    }
  }

  /** No more rows belong to the frames so far, so a record that comes twice counts once. */
  public void seal() {
    series.values().forEach(frames -> frames.getLast().sealed = true);
  }

  /** Drops the frames that are further than this from their series' last, or too many. */
  public void keepLast(double seconds, int mostRows) {
    for (Deque<Frame> frames : series.values()) {
      Frame last = frames.getLast();
      while (frames.getFirst().timeS < last.timeS - seconds
          || frames.size() > Math.max(2, mostRows / last.size)) {
        frames.removeFirst();
      }
    }
  }

  public int seriesCount() {
    return series.size();
  }

  /** The rows that one frame of each series holds. */
  public int rowsPerInstant() {
    return series.values().stream().mapToInt(frames -> frames.getFirst().size).sum();
  }

  /** The sampling rate, or NaN if no frame shows it. */
  public double rateHz() {
    return series.values().stream()
        .mapToDouble(frames -> frames.getLast().sample / frames.getLast().timeS)
        .filter(Double::isFinite)
        .findFirst()
        .orElse(Double.NaN);
  }

  /**
   * The data of each series' plot.
   *
   * @param live if so, a matrix shows the last window and not the mean, and no trace is thinned
   */
  public ArrayNode json(boolean live) {
    ArrayNode json = JsonNodeFactory.instance.arrayNode();
    series.forEach(
        (name, frames) ->
            json.addAll(
                plot.isPairwise()
                    ? Matrix.byLabel(plot, name, List.copyOf(frames), live)
                    : Traces.of(plot, name, List.copyOf(frames), live)));
    return json;
  }

  List<Frame> all() {
    return series.values().stream().flatMap(Deque::stream).toList();
  }

  private Columns columns(Row row) {
    if (columns == null || !columns.names().equals(row.columns())) {
      List<String> measures = plot.measures().stream().filter(row.columns()::contains).toList();
      columns =
          new Columns(
              row.columns(),
              row.require(plot.timeColumn),
              plot.seriesColumn.isEmpty() ? -1 : row.require(plot.seriesColumn),
              row.require(plot.firstKey),
              row.require(plot.secondKey),
              row.columns().indexOf("label"),
              measures,
              measures.stream().mapToInt(row::require).toArray());
    }
    return columns;
  }
}
