package dev.phaselock.cli.dashboard;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phaselock.cli.dashboard.Health.Level;
import dev.phaselock.cli.plots.Decisions;
import dev.phaselock.cli.plots.Quality;
import dev.phaselock.cli.plots.RecordRows;
import dev.phaselock.cli.plots.Texts;
import dev.phaselock.jobs.alerts.AlertChange;
import dev.phaselock.jobs.output.Result;
import dev.phaselock.jobs.output.Table;
import dev.phaselock.schemas.MalformedRecordException;
import dev.phaselock.schemas.avro.Decision;
import dev.phaselock.schemas.avro.Event;
import dev.phaselock.schemas.avro.QualityWindow;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** What is known about one recording or group. */
final class OwnerStatus {
  private static final int KEPT_ROWS = 30;
  private static final long RECENT_MS = 60_000;

  /** Events that ask nothing of an operator, or that the channels' state already shows. */
  private static final Set<String> CALM =
      Set.of(
          "marker",
          "joined",
          "filled",
          "repeat",
          "skipped",
          "zero-start",
          "flat",
          "railed",
          "missing",
          "nan",
          "epoch",
          "epoch-zero",
          "noisy",
          "mains",
          "bad-channel",
          "artefact",
          "reconfigured");

  final Result.Owner owner;
  final Backlog backlog = new Backlog();
  final Timeliness timeliness;
  private final Quality quality = new Quality(KEPT_ROWS, KEPT_ROWS);
  private final Decisions decisions = new Decisions(KEPT_ROWS);
  private final ChannelHealth channels = new ChannelHealth();
  private final ActiveAlerts alerts;
  private final RecordRows eventRows = new RecordRows(quality);
  private final RecordRows decisionRows = new RecordRows(decisions);

  /** The kind of the event that stopped the samples, or nothing while they flow. */
  private String stop = "";

  private long stopSample;
  private Health incident = new Health(Level.GOOD, "", "");
  private long incidentMs;
  private long qualityMs;

  OwnerStatus(Result.Owner owner) {
    this.owner = owner;
    alerts = new ActiveAlerts(owner);
    timeliness = new Timeliness(owner.recording());
  }

  void add(Decision decision) {
    decisionRows.read(Table.of(decision), 0, 1);
  }

  void add(QualityWindow window) throws MalformedRecordException {
    qualityMs = timeliness.heardMs();
    channels.keepOnly(Set.copyOf(window.getChannels()));
    try {
      new RecordRows(channels).read(Table.of(window), 0, 1);
    } catch (IndexOutOfBoundsException e) {
      throw new MalformedRecordException("a QualityWindow whose arrays disagree");
    }
  }

  void add(Event event, Envelope envelope) {
    eventRows.read(Table.of(event), 0, 1);
    switch (event.getKind()) {
      case "stalled", "idle", "end" -> {
        stop = event.getKind();
        stopSample = event.getSample();
      }
      case "clock" -> {
        timeliness.observe(envelope, event.getTimeUs() / 1000);
        resume(event);
      }
      case "alert" ->
          AlertChange.of(event).ifPresent(change -> alerts.add(change, event.getChannel()));
      case "recovered" -> resume(event);
      default -> {
        if (!CALM.contains(event.getKind())
            || Quality.isMainsInBand(event.getKind(), event.getDetail())) {
          incident =
              new Health(
                  Level.WARNING, Texts.clipped(event.getKind()), Texts.clipped(event.getDetail()));
          incidentMs = envelope.heardMs();
        }
      }
    }
  }

  /** A resumed job may have had its quality check turned off. */
  void forgetOldQuality() {
    if (timeliness.heardMs() - qualityMs > RECENT_MS) {
      channels.keepOnly(Set.of());
    }
  }

  boolean hasEnded() {
    return stop.equals("end") || stop.equals("idle");
  }

  /** Whether the job has said that no samples come. */
  boolean hasStopped() {
    return !stop.isEmpty();
  }

  boolean flows(long nowMs) {
    return stop.isEmpty() && !timeliness.isSilent(nowMs);
  }

  /**
   * A restarted bridge leaves a stalled recording behind, which the new one replaces. One that
   * stalls beside another is a second device, and must stay in sight.
   */
  boolean yieldsTo(OwnerStatus current, long nowMs) {
    return !equals(current)
        && !flows(nowMs)
        && (hasEnded() || current.timeliness.startedAfter(timeliness));
  }

  /**
   * The job cannot end the alerts of a recording that it gave up, or of groups that were removed.
   */
  List<ActiveAlerts.Alert> activeAlerts(long nowMs) {
    return hasEnded() || (owner.isGroup() && timeliness.isSilent(nowMs)) ? List.of() : alerts.all();
  }

  Optional<Health> channelHealth() {
    return channels.health(quality.channelsDown());
  }

  Health health(long nowMs) {
    if (hasEnded()) {
      return new Health(Level.ENDED, stop.equals("end") ? "ended" : "timed out", quality.error());
    }
    if (!stop.isEmpty()) {
      return new Health(
          Level.PROBLEM, "stalled", "no samples arrive; check the device and the bridge");
    }
    if (timeliness.isSilent(nowMs)) {
      // A group has no end of its own: it just stops when its members do.
      return owner.isGroup()
          ? new Health(Level.ENDED, "quiet", "fewer than two members have results")
          : new Health(Level.PROBLEM, "silent", "no results arrive; check the job");
    }
    Health other = healthWithoutAlerts(nowMs);
    return alerts
        .health()
        .map(alert -> other.reason().isEmpty() ? alert : alert.and(other))
        .orElse(other);
  }

  private Health healthWithoutAlerts(long nowMs) {
    if (!quality.error().isEmpty()) {
      return new Health(Level.PROBLEM, "error", quality.error());
    }
    Optional<Health> ofChannels = channelHealth();
    if (ofChannels.isPresent()) {
      return ofChannels.get();
    }
    if (timeliness.isLate()) {
      return new Health(Level.WARNING, "late", "results have fallen behind the signal");
    }
    boolean recent = incident.level() != Level.GOOD && nowMs - incidentMs < RECENT_MS;
    // A group's signals are its members', whose health is their own.
    return recent ? incident : new Health(Level.GOOD, owner.isGroup() ? "running" : "good", "");
  }

  /** Its line in the overview. */
  ObjectNode summary(long nowMs) {
    Health health = health(nowMs);
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("subject", owner.name()).put("recording", owner.recording());
    json.put("level", health.level().label()).put("state", health.state());
    json.put("reason", health.reason()).put("replay", timeliness.isReplay());
    json.put("quietS", Math.max(0, nowMs - timeliness.heardMs()) / 1000);
    channels.usableShare().ifPresent(share -> json.put("usable", (float) share));
    if (flows(nowMs)) {
      timeliness.delayMs().ifPresent(delayMs -> json.put("delayS", delayMs / 1e3));
    }
    return json.set("decisions", decisions.json(1));
  }

  /** The same, with its events and decisions. */
  ObjectNode details(long nowMs) {
    ObjectNode json = summary(nowMs);
    json.set("quality", quality.json(Double.NaN, KEPT_ROWS));
    return json.set("decisions", decisions.json(KEPT_ROWS));
  }

  /** An event from before the stop is one that a recovering job has sent again. */
  private void resume(Event event) {
    if (event.getChannel().isEmpty() && event.getSample() >= stopSample) {
      stop = "";
    }
  }
}
