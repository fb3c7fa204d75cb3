package dev.phaselock.cli.dashboard;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phaselock.jobs.output.Result;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.MalformedRecordException;
import dev.phaselock.schemas.RecordCodec;
import dev.phaselock.schemas.Topic;
import dev.phaselock.schemas.avro.Decision;
import dev.phaselock.schemas.avro.Event;
import dev.phaselock.schemas.avro.QualityWindow;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Every recent recording and group, in bounded memory. Thread-safe. */
final class Lab {
  static final int MAX_FEEDS = 5000;
  static final int MAX_ENDED = 500;
  private static final int MAX_CLOSEUPS = 8;
  private static final long CLOSEUP_MS = 30_000;

  /** A page that is open and in sight asks twice a second. */
  private static final long WATCHED_MS = 5_000;

  /** The encoded history of one topic: of all recordings together, and at most of one. */
  private static final long SHARED_BYTES = 16 << 20;

  private static final long OWN_BYTES = 4 << 20;

  final DashboardStatus notices = new DashboardStatus();
  private final LongSupplier clockMs;
  private final RecordCodec codec = new RecordCodec();

  /** In the order of their last records. */
  private final Map<Result.Owner, OwnerStatus> feeds = new LinkedHashMap<>();

  private final Map<OwnerStatus, DetailPlots> closeups = new HashMap<>();

  Lab(LongSupplier clockMs) {
    this.clockMs = clockMs;
  }

  /**
   * Events, decisions, quality and a recording's first record are decoded; the rest wait for a
   * reader.
   */
  synchronized void add(Envelope envelope) throws MalformedRecordException {
    OwnerStatus feed = feeds.get(envelope.owner());
    boolean small = envelope.is(Topic.EVENTS) || envelope.is(Topic.DECISIONS);
    boolean drawn = Backlog.isDrawn(envelope.type().label());
    SpecificRecord record =
        small || envelope.is(Topic.QUALITY) || feed == null ? envelope.decode(codec) : null;
    if (record instanceof Event event && event.getKind().equals(EventKind.TRUNCATED.label())) {
      // Its subject is the samples topic, which is neither a subject nor a group.
      notices.truncated(event.getSubject() + ": " + event.getDetail(), envelope.heardMs());
      return;
    }
    if (feed == null || (feed.hasEnded() && startsAgain(record))) {
      feed = new OwnerStatus(envelope.owner());
    }
    feeds.remove(envelope.owner());
    feeds.put(envelope.owner(), feed);
    feed.timeliness.hear(envelope);
    if (record instanceof Event event) {
      feed.add(event, envelope);
    } else if (drawn) {
      feed.timeliness.observe(envelope, envelope.signalMs());
    }
    if (record instanceof Decision decision) {
      feed.add(decision);
    } else if (drawn) {
      feed.backlog.add(envelope, allowance(feed));
    }
    if (record instanceof QualityWindow window) {
      feed.add(window);
    }
    if (feeds.size() > MAX_FEEDS + MAX_ENDED) {
      tidy();
    }
  }

  /** Keeps the samples only if their recording's page is open. */
  void add(Block block) {
    DetailPlots closeup;
    synchronized (this) {
      Block.Header header = block.header();
      closeup = closeups.get(feeds.get(new Result.Owner(header.subject(), header.recording())));
    }
    if (closeup != null) {
      closeup.signal.add(block);
    }
  }

  /** The recordings whose samples someone is waiting for. */
  synchronized Set<Result.Owner> watched() {
    return closeups.entrySet().stream()
        .filter(each -> clockMs.getAsLong() - each.getValue().askedMs() < WATCHED_MS)
        .map(Map.Entry::getKey)
        .filter(feed -> !feed.owner.isGroup() && !feed.hasStopped())
        .map(feed -> feed.owner)
        .collect(Collectors.toSet());
  }

  /** Forgets the oldest recordings and the pages that were closed, and shares out the memory. */
  synchronized void tidy() {
    List<OwnerStatus> ended = feeds.values().stream().filter(OwnerStatus::hasEnded).toList();
    ended.stream()
        .limit(Math.max(0, ended.size() - MAX_ENDED))
        .forEach(feed -> feeds.remove(feed.owner));
    feeds.keySet().stream()
        .limit(Math.max(0, feeds.size() - MAX_FEEDS))
        .toList()
        .forEach(feeds::remove);
    closeups.values().removeIf(closeup -> clockMs.getAsLong() - closeup.askedMs() > CLOSEUP_MS);
    feeds.values().forEach(feed -> feed.backlog.trim(allowance(feed)));
    feeds.values().forEach(OwnerStatus::forgetOldQuality);
  }

  synchronized void forgetAll() {
    feeds.clear();
    closeups.clear();
    notices.forgetRecords();
  }

  /** Every group, and every recording that no other of its subject has replaced. */
  synchronized ObjectNode overview() {
    long nowMs = notices.clockMs(clockMs.getAsLong());
    Map<String, OwnerStatus> current = new HashMap<>();
    feeds.values().stream()
        .filter(feed -> !feed.owner.isGroup())
        .forEach(
            feed ->
                current.merge(
                    feed.owner.name(),
                    feed,
                    (a, b) -> byRelevance(nowMs).compare(a, b) > 0 ? a : b));
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    ArrayNode recordings = json.putArray("recordings");
    ArrayNode groups = json.putArray("groups");
    for (OwnerStatus feed : feeds.values()) {
      if (feed.owner.isGroup()) {
        groups.add(line(feed, Topic.INTER_PLV, nowMs));
      } else if (!feed.yieldsTo(current.getOrDefault(feed.owner.name(), feed), nowMs)) {
        recordings.add(line(feed, Topic.PHASE, nowMs));
      }
    }
    return notices.addTo(json);
  }

  synchronized List<ActiveAlerts.Alert> activeAlerts() {
    long nowMs = notices.clockMs(clockMs.getAsLong());
    return feeds.values().stream().flatMap(feed -> feed.activeAlerts(nowMs).stream()).toList();
  }

  /** A subject's page, for the named recording or else its current one. */
  ObjectNode subject(String name, Optional<String> recording) {
    return page(
        feeds()
            .filter(feed -> feed.owner.name().equals(name) && !feed.owner.isGroup())
            .filter(feed -> recording.map(feed.owner.recording()::equals).orElse(true)));
  }

  ObjectNode group(String name) {
    ObjectNode json = page(feeds().filter(feed -> feed.owner.equals(new Result.Owner(name, ""))));
    Set<String> members = new HashSet<>();
    json.path("plots")
        .findValues("nodes")
        .forEach(nodes -> nodes.forEach(each -> members.add(each.asText())));
    return json.set("doubts", doubts(members));
  }

  /** What is wrong with the signals of those of these subjects who are being recorded. */
  private synchronized ObjectNode doubts(Set<String> subjects) {
    long nowMs = notices.clockMs(clockMs.getAsLong());
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    for (OwnerStatus feed : feeds.values()) {
      if (!feed.owner.isGroup() && subjects.contains(feed.owner.name()) && feed.flows(nowMs)) {
        feed.channelHealth().ifPresent(health -> json.put(feed.owner.name(), health.reason()));
      }
    }
    return json;
  }

  private synchronized Stream<OwnerStatus> feeds() {
    return List.copyOf(feeds.values()).stream();
  }

  /** Decoding takes place outside the lock, so that reading Kafka goes on meanwhile. */
  private ObjectNode page(Stream<OwnerStatus> candidates) {
    ObjectNode json = notices.addTo(JsonNodeFactory.instance.objectNode());
    DetailPlots closeup;
    synchronized (this) {
      long nowMs = notices.clockMs(clockMs.getAsLong());
      OwnerStatus feed = candidates.max(byRelevance(nowMs)).orElse(null);
      if (feed == null) {
        return json;
      }
      json.setAll(feed.details(nowMs));
      closeup = closeupOf(feed);
    }
    closeup.signal.json().ifPresent(signal -> json.set("signal", signal));
    return json.setAll(closeup.json());
  }

  private DetailPlots closeupOf(OwnerStatus feed) {
    if (closeups.size() == MAX_CLOSEUPS && !closeups.containsKey(feed)) {
      closeups.values().stream()
          .min(Comparator.comparingLong(DetailPlots::askedMs))
          .ifPresent(closeups.values()::remove);
    }
    DetailPlots closeup =
        closeups.computeIfAbsent(
            feed,
            unused -> new DetailPlots(number -> entriesAfter(feed, number), notices::unreadable));
    closeup.asked(clockMs.getAsLong());
    return closeup;
  }

  private synchronized List<Backlog.Entry> entriesAfter(OwnerStatus feed, long number) {
    return feed.backlog.after(number);
  }

  private ObjectNode line(OwnerStatus feed, Topic topic, long nowMs) {
    ObjectNode line = feed.summary(nowMs);
    Optional<Envelope> latest = feed.flows(nowMs) ? feed.backlog.latest(topic) : Optional.empty();
    try {
      if (latest.isPresent()) {
        LatestValues.addTo(line, latest.get().decode(codec));
      }
      return line;
    } catch (MalformedRecordException | IndexOutOfBoundsException | ArithmeticException e) {
      // One record of junk costs its own figures only. The subject's page reports it.
      return feed.summary(nowMs);
    }
  }

  private long allowance(OwnerStatus feed) {
    // Groups are few, and their windows large.
    long share = SHARED_BYTES / feeds.size() * (feed.owner.isGroup() ? 16 : 1);
    return closeups.containsKey(feed) ? OWN_BYTES : Math.min(OWN_BYTES, share);
  }

  /** A subject's current recording is the greatest. */
  private static Comparator<OwnerStatus> byRelevance(long nowMs) {
    return Comparator.comparing((OwnerStatus feed) -> feed.flows(nowMs))
        .thenComparingLong(feed -> feed.flows(nowMs) ? 0 : feed.timeliness.workedMs())
        .thenComparing(feed -> feed.owner.recording());
  }

  private static boolean startsAgain(@Nullable SpecificRecord record) {
    return record instanceof Event event
        && event.getKind().equals("clock")
        && event.getSample() == 0;
  }
}
