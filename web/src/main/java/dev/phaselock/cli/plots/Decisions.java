package dev.phaselock.cli.plots;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/**
 * Counts a recording's decisions, and keeps the latest. As in {@code evaluate}, a rest trial counts
 * towards the false alarms, and not towards the accuracy.
 */
public final class Decisions implements Consumer<Row> {
  private static final String NO_TARGET = "none";

  private final int most;
  private final Deque<ObjectNode> latest = new ArrayDeque<>();
  private double lastOnset = Double.NaN;
  private long count;
  private long labelled;
  private long correct;
  private long declined;
  private long rest;
  private long falseAlarms;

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
            .put("margin", (float) row.number("margin"))
            .put("probability", (float) Columns.optional(row, "probability"))
            .put("windowS", (float) Columns.optional(row, "window_s"));
    // A job that recovers sends its last decisions again.
    if (row.number("onset_sample") <= lastOnset && latest.contains(decision)) {
      return;
    }
    lastOnset =
        Double.isNaN(lastOnset)
            ? row.number("onset_sample")
            : Math.max(lastOnset, row.number("onset_sample"));
    count++;
    if (expected.equals(NO_TARGET)) {
      rest++;
      falseAlarms += target.isEmpty() || target.equals(NO_TARGET) ? 0 : 1;
    } else if (!expected.isEmpty()) {
      labelled++;
      correct += expected.equals(target) ? 1 : 0;
      declined += target.equals(NO_TARGET) ? 1 : 0;
    }
    latest.add(decision);
    if (latest.size() > most) {
      latest.removeFirst();
    }
  }

  /** The counts, and up to {@code shown} of the latest decisions. */
  public ObjectNode json(int shown) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("count", count).put("labelled", labelled).put("correct", correct);
    json.put("declined", declined).put("rest", rest).put("falseAlarms", falseAlarms);
    latest.stream().skip(Math.max(0, latest.size() - shown)).forEach(json.putArray("latest")::add);
    return json;
  }
}
