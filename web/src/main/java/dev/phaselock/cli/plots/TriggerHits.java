package dev.phaselock.cli.plots;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/** How far from their target phase the triggers of each channel landed. */
public final class TriggerHits implements Consumer<Row> {
  private static final int MAX_SERIES = 64;
  private static final int BINS = 24;
  private static final double NEAR_DEG = 45;

  private record Key(String channel, String band, double targetDeg) {}

  private static final class Series {
    /** Bin b is centred b/BINS of a turn after the target. */
    private final long[] bins = new long[BINS];

    private double lastSample = -1;
    private long near;
    private long doubtful;
    private double re;
    private double im;
  }

  private final Map<Key, Series> all = new LinkedHashMap<>();

  @Override
  public void accept(Row row) {
    Key key = new Key(row.text("channel"), row.text("band"), row.number("target_deg"));
    if (all.size() < MAX_SERIES) {
      all.computeIfAbsent(key, unused -> new Series());
    }
    Series series = all.get(key);
    // A job that recovers sends its last hits again.
    if (series == null || row.number("sample") <= series.lastSample) {
      return;
    }
    series.lastSample = row.number("sample");
    double missDeg = row.number("miss_deg");
    if (!Double.isFinite(missDeg) || row.number("clean") != 1) {
      series.doubtful++;
      return;
    }
    series.bins[Math.floorMod(Math.round(missDeg * BINS / 360), BINS)]++;
    series.near += Math.abs(missDeg) <= NEAR_DEG ? 1 : 0;
    series.re += Math.cos(Math.toRadians(missDeg));
    series.im += Math.sin(Math.toRadians(missDeg));
  }

  public ArrayNode json() {
    ArrayNode json = JsonNodeFactory.instance.arrayNode();
    all.forEach(
        (key, series) -> {
          ObjectNode each = json.addObject();
          each.put("channel", Texts.channel(key.channel())).put("band", Texts.clipped(key.band()));
          each.put("targetDeg", key.targetDeg()).put("near", series.near);
          each.put("doubtful", series.doubtful);
          each.put("missDeg", (float) Math.toDegrees(Math.atan2(series.im, series.re)));
          LongStream.of(series.bins).forEach(each.putArray("bins")::add);
        });
    return json;
  }
}
