package dev.phaselock.cli.plots;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/** Counts a recording's decisions, and keeps the latest. */
public final class Decisions implements Consumer<Row> {
  private final int most;
  private final Deque<ObjectNode> latest = new ArrayDeque<>();
  private double lastOnset = Double.NaN;
  private long count;
  private long labelled;
  private long correct;

  public Decisions(int most) {
    this.most = most;
  }

  @Override
  public void accept(Row row) {
    String target = Texts.clipped(row.text("target"));
    String expected = Texts.clipped(row.text("expected"));
    ObjectNode decision =
        JsonNodeFactory.instance
            .objectNode()
            .put("sample", (long) row.number("onset_sample"))
            .put("method", Texts.clipped(row.text("method")))
            .put("target", target)
            .put("expected", expected)
            .put("score", (float) row.number("score"))
            .put("margin", (float) row.number("margin"));
    // A job that recovers sends its last decisions again.
    if (row.number("onset_sample") <= lastOnset && latest.contains(decision)) {
      return;
    }
    lastOnset =
        Double.isNaN(lastOnset)
            ? row.number("onset_sample")
            : Math.max(lastOnset, row.number("onset_sample"));
    count++;
    labelled += expected.isEmpty() ? 0 : 1;
    correct += !expected.isEmpty() && expected.equals(target) ? 1 : 0;
    latest.add(decision);
    if (latest.size() > most) {
      latest.removeFirst();
    }
  }

  /** The counts, and up to {@code shown} of the latest decisions. */
  public ObjectNode json(int shown) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("count", count).put("labelled", labelled).put("correct", correct);
    latest.stream().skip(Math.max(0, latest.size() - shown)).forEach(json.putArray("latest")::add);
    return json;
  }
}
