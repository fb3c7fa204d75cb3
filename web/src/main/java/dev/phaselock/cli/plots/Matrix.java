package dev.phaselock.cli.plots;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Turns frames of pairs into a triangle of means, where pair a &lt; b is cell b(b-1)/2 + a. A
 * group's nodes are its members, so a cell there is also a mean over their channels.
 */
final class Matrix {
  private static final int MAX_NODES = 128;
  private static final int MAX_LABELS = 6;
  private static final int COURSES = 4;

  private final List<String> nodes = new ArrayList<>();
  private final Map<String, Integer> indices = new LinkedHashMap<>();
  private final List<Window> windows = new ArrayList<>();
  private boolean cut;

  /** Each row's cell, or -1, and whether its two ends come in the cell's order. */
  private record Window(Frame frame, int[] cells, boolean[] ascending) {}

  private Matrix(List<Frame> frames) {
    for (Frame frame : frames) {
      Window before = windows.isEmpty() ? null : windows.get(windows.size() - 1);
      windows.add(
          before != null && hasSamePairs(before.frame(), frame)
              ? new Window(frame, before.cells(), before.ascending())
              : place(frame));
    }
  }

  /**
   * One matrix, or one for each label of marker windows. Many labels may each name a single trial,
   * so then all are pooled, and only the commonest that recur get their own.
   */
  static List<ObjectNode> byLabel(Plot plot, String band, List<Frame> frames, boolean latestOnly) {
    Map<String, List<Frame>> labelled = new TreeMap<>();
    frames.forEach(each -> labelled.computeIfAbsent(each.label, l -> new ArrayList<>()).add(each));
    if (labelled.size() > MAX_LABELS) {
      labelled.values().removeIf(each -> each.size() == 1);
      labelled.put("", frames);
    }
    return labelled.entrySet().stream()
        .sorted(Comparator.comparing(each -> -each.getValue().size()))
        .limit(MAX_LABELS)
        .sorted(Map.Entry.comparingByKey())
        .map(
            each ->
                new Matrix(each.getValue())
                    .json(latestOnly, plot == Plot.INTER_PLV)
                    .put("band", Texts.clipped(band))
                    .put("label", Texts.clipped(each.getKey()))
                    .put(
                        "name",
                        each.getKey().isEmpty()
                            ? band
                            : band + ", " + Texts.clipped(each.getKey())))
        .toList();
  }

  private static boolean hasSamePairs(Frame a, Frame b) {
    return Arrays.equals(a.first, 0, a.size, b.first, 0, b.size)
        && Arrays.equals(a.second, 0, a.size, b.second, 0, b.size);
  }

  private Window place(Frame frame) {
    Window window = new Window(frame, new int[frame.size], new boolean[frame.size]);
    for (int row = 0; row < frame.size; row++) {
      int a = node(frame.first[row]);
      int b = node(frame.second[row]);
      int high = Math.max(a, b);
      window.cells()[row] = a < 0 || b < 0 || a == b ? -1 : high * (high - 1) / 2 + Math.min(a, b);
      window.ascending()[row] = a < b;
    }
    return window;
  }

  private int node(String name) {
    if (!indices.containsKey(name) && nodes.size() < MAX_NODES) {
      indices.put(name, nodes.size());
      nodes.add(name);
    }
    cut |= !indices.containsKey(name);
    return indices.getOrDefault(name, -1);
  }

  private int cells() {
    return nodes.size() * (nodes.size() - 1) / 2;
  }

  private ObjectNode json(boolean latestOnly, boolean ofGroup) {
    List<Window> recent = latestOnly ? List.of(windows.get(windows.size() - 1)) : windows;
    List<Window> settled =
        recent.stream().map(Matrix::settledPart).filter(Matrix::hasPairs).toList();
    List<Window> shown = settled.isEmpty() ? recent : settled;
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    nodes.stream()
        .map(ofGroup ? Texts::clipped : Texts::channel)
        .forEach(json.putArray("nodes")::add);
    json.put("cut", cut).put("windows", shown.size()).put("settled", !settled.isEmpty());
    ObjectNode values = json.putObject("values");
    for (String measure : Plot.LOCKING) {
      // The measures may have been changed between two windows.
      if (shown.stream().anyMatch(window -> window.frame().measures.contains(measure))) {
        values.set(measure, Packed.of(mean(shown, measure)));
      }
    }
    values.set("phase_diff_deg", Packed.of(phaseDifferences(shown)));
    values.set("above", Packed.of(sharesAboveChance(shown)));
    boolean overChannels = hasCellTwice(shown.get(0));
    json.put("overChannels", overChannels).put("averaged", overChannels || shown.size() > 1);
    if (ofGroup) {
      DyadGrids dyads = new DyadGrids();
      shown.forEach(window -> dyads.add(window.frame(), window.cells()));
      json.set("dyads", dyads.json());
    }
    addCourses(json);
    return json;
  }

  private static boolean hasCellTwice(Window window) {
    int[] cells = IntStream.of(window.cells()).filter(cell -> cell >= 0).toArray();
    return IntStream.of(cells).distinct().count() < cells.length;
  }

  private static Window settledPart(Window window) {
    float[] settled = window.frame().column("settled");
    int[] cells = window.cells().clone();
    for (int row = 0; row < cells.length; row++) {
      cells[row] = settled[row] == 0 ? -1 : cells[row];
    }
    return new Window(window.frame(), cells, window.ascending());
  }

  private static boolean hasPairs(Window window) {
    return IntStream.of(window.cells()).anyMatch(cell -> cell >= 0);
  }

  private float[] mean(List<Window> over, String measure) {
    Means means = new Means(cells());
    for (Window window : over) {
      float[] values = window.frame().column(measure);
      for (int row = 0; row < window.cells().length; row++) {
        if (window.cells()[row] >= 0) {
          means.add(window.cells()[row], values[row]);
        }
      }
    }
    return means.values();
  }

  /** The angle of the mean of the windows' phasors, each as long as its PLV. */
  private float[] phaseDifferences(List<Window> over) {
    double[] re = new double[cells()];
    double[] im = new double[cells()];
    for (Window window : over) {
      float[] plv = window.frame().column("plv");
      float[] degrees = window.frame().column("phase_diff_deg");
      for (int row = 0; row < window.cells().length; row++) {
        if (window.cells()[row] >= 0 && !Float.isNaN(plv[row] + degrees[row])) {
          double angleRad = Math.toRadians(window.ascending()[row] ? degrees[row] : -degrees[row]);
          re[window.cells()[row]] += plv[row] * Math.cos(angleRad);
          im[window.cells()[row]] += plv[row] * Math.sin(angleRad);
        }
      }
    }
    float[] means = new float[cells()];
    for (int cell = 0; cell < means.length; cell++) {
      boolean none = re[cell] == 0 && im[cell] == 0;
      means[cell] = none ? Float.NaN : (float) Math.toDegrees(Math.atan2(im[cell], re[cell]));
    }
    return means;
  }

  private float[] sharesAboveChance(List<Window> over) {
    Means shares = new Means(cells());
    for (Window window : over) {
      float[] above = window.frame().aboveChance();
      for (int row = 0; row < window.cells().length; row++) {
        if (window.cells()[row] >= 0) {
          shares.add(window.cells()[row], above[row]);
        }
      }
    }
    return shares.values();
  }

  /**
   * Over time: the mean of all pairs, their mean chance level, the share of them above theirs, and
   * the strongest pairs.
   */
  private void addCourses(ObjectNode json) {
    ArrayNode times = json.putArray("t");
    windows.forEach(window -> times.add(window.frame().timeS));
    json.set("mean", Packed.of(course("plv", -1)));
    json.set("chance", Packed.of(course("chance_plv", -1)));
    json.set("above", Packed.of(courseAboveChance()));
    float[] overall = mean(windows, "plv");
    ArrayNode strongest = json.putArray("strongest");
    if (nodes.size() <= 2 * COURSES * COURSES) {
      IntStream.range(0, cells())
          .filter(cell -> !Float.isNaN(overall[cell]))
          .boxed()
          .sorted(Comparator.comparing(cell -> -overall[cell]))
          .limit(COURSES)
          .sorted()
          .forEach(
              cell ->
                  strongest
                      .addObject()
                      .put("cell", cell)
                      .set("plv", Packed.of(course("plv", cell))));
    }
  }

  private float[] courseAboveChance() {
    Means shares = new Means(windows.size());
    for (int n = 0; n < windows.size(); n++) {
      Frame frame = windows.get(n).frame();
      float[] above = frame.aboveChance();
      for (int row = 0; row < frame.size; row++) {
        shares.add(n, above[row]);
      }
    }
    return shares.values();
  }

  /** One cell's value in each window, or the mean of all for -1. */
  private float[] course(String measure, int cell) {
    Means means = new Means(windows.size());
    for (int n = 0; n < windows.size(); n++) {
      int[] cells = windows.get(n).cells();
      float[] values = windows.get(n).frame().column(measure);
      for (int row = 0; row < cells.length; row++) {
        if (cell < 0 || cells[row] == cell) {
          means.add(n, values[row]);
        }
      }
    }
    return means.values();
  }
}
