package dev.phaselock.cli.dashboard;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phaselock.cli.plots.Texts;
import java.util.Locale;

/** What concerns no one subject: the link to Kafka, and records that could not be used. */
final class DashboardStatus {
  /** The state of the link to Kafka. */
  enum Link {
    CONNECTING,
    NO_TOPICS,
    CONNECTED,
    LOST
  }

  private Link link = Link.CONNECTING;
  private String cause = "";
  private long lostMs;
  private long deadLetters;
  private String deadReason = "";
  private long unreadable;
  private String unreadableReason = "";
  private String samplesFailure = "";
  private String truncation = "";
  private long truncatedMs;

  synchronized void link(Link state, String why, long nowMs) {
    lostMs = link == Link.LOST ? lostMs : nowMs;
    link = state;
    cause = Texts.clipped(why);
  }

  /** While Kafka is away, time stands still: that says nothing about any subject. */
  synchronized long clockMs(long nowMs) {
    return link == Link.LOST ? lostMs : nowMs;
  }

  synchronized void deadLetter(String reason) {
    deadLetters++;
    deadReason = Texts.clipped(reason);
  }

  synchronized void unreadable(String reason) {
    unreadable++;
    unreadableReason = Texts.clipped(reason);
  }

  /** The samples topic has lost its tail. Only the last time is kept. */
  synchronized void truncated(String detail, long heardMs) {
    truncation = Texts.clipped(detail);
    truncatedMs = heardMs;
  }

  /** Why the samples cannot be read, or nothing once they can. */
  synchronized void samplesFailure(String reason) {
    samplesFailure = Texts.clipped(reason);
  }

  synchronized void forgetRecords() {
    deadLetters = 0;
    unreadable = 0;
    truncation = "";
  }

  synchronized ObjectNode addTo(ObjectNode json) {
    json.putObject("notices")
        .put("link", link.name().toLowerCase(Locale.ROOT))
        .put("cause", cause)
        .put("deadLetters", deadLetters)
        .put("deadReason", deadReason)
        .put("unreadable", unreadable)
        .put("unreadableReason", unreadableReason)
        .put("truncation", truncation)
        .put("truncatedMs", truncatedMs)
        .put("samplesFailure", samplesFailure);
    return json;
  }
}
