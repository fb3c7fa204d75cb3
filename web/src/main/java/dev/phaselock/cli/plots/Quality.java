package dev.phaselock.cli.plots;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phaselock.schemas.Limits;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a recording's events say about its data, in bounded memory. */
public final class Quality implements Consumer<Row> {
  private static final int MAX_KINDS = 50;
  private static final int LISTED_CHANNELS = 20;
  private static final int MAX_EMPTY_SECTIONS = 10;

  /** One row of {@code events}. */
  record Entry(String kind, long sample, long length, String channel, String detail) {}

  private final int mostEvents;
  private final int mostMarkers;
  private final Map<String, Long> counts = new TreeMap<>();
  private final Deque<Entry> events = new ArrayDeque<>();
  private final Deque<Entry> markers = new ArrayDeque<>();

  /** There may be thousands, which would crowd out every other event. */
  private final Deque<Entry> artefacts = new ArrayDeque<>();

  /** Why a section has no results. */
  private final Set<String> noRows = new LinkedHashSet<>();

  /** Each channel that has had no usable values, and whether that still holds. */
  private final Map<String, Boolean> badChannels = new LinkedHashMap<>();

  private String error = "";
  private boolean mainsInBand;
  private long endSample;
  private long lostSamples;
  private @Nullable Entry firstClock;
  private double rateHz = Double.NaN;

  /**
   * Keeps this many of the latest events and markers. Artefacts are kept only where markers are.
   */
  public Quality(int mostEvents, int mostMarkers) {
    this.mostEvents = mostEvents;
    this.mostMarkers = mostMarkers;
  }

  @Override
  public void accept(Row row) {
    Entry entry =
        new Entry(
            Texts.clipped(row.text("kind")),
            (long) row.number("sample"),
            (long) row.number("length"),
            Texts.channel(row.text("channel")),
            Texts.sentences(row.text("detail")));
    if (counts.size() < MAX_KINDS || counts.containsKey(entry.kind())) {
      counts.merge(entry.kind(), 1L, Long::sum);
    }
    switch (entry.kind()) {
      case "marker" -> keep(markers, entry, mostMarkers);
      case "artefact" -> keep(artefacts, entry, mostMarkers == 0 ? 0 : mostEvents);
      case "epoch", "epoch-zero" -> {}
      case "clock" -> noteClock(entry);
      case "end" -> endSample = entry.sample();
      default -> {
        noteTrouble(entry);
        keep(events, entry, mostEvents);
      }
    }
  }

  /** Nearly every recording has a trace of mains, which matters only in a band without a notch. */
  public static boolean isMainsInBand(String kind, String detail) {
    return kind.equals("mains") && detail.startsWith("band ");
  }

  /** The channels that have no usable values now. */
  public List<String> channelsDown() {
    return badChannels.entrySet().stream()
        .filter(Map.Entry::getValue)
        .map(Map.Entry::getKey)
        .toList();
  }

  /** The first error's detail, or nothing. */
  public String error() {
    return error;
  }

  List<Entry> markers() {
    return List.copyOf(markers);
  }

  /**
   * The summary and the kept events.
   *
   * @param knownRateHz NaN if only the clock events can show the rate
   */
  public ObjectNode json(double knownRateHz, int shownMarkers) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    counts.forEach(json.putObject("counts")::put);
    json.put("samples", endSample).put("error", error);
    // The gaps between a file's epochs are no loss.
    json.put("lostSamples", counts.containsKey("epoch") ? 0 : lostSamples);
    double rate = Double.isFinite(knownRateHz) ? knownRateHz : rateHz;
    if (Double.isFinite(rate) && rate > 0) {
      json.put("rateHz", (float) rate);
    }
    json.put("badChannelCount", badChannels.size());
    badChannels.keySet().stream().limit(LISTED_CHANNELS).forEach(json.putArray("badChannels")::add);
    list(events, json.putArray("events"));
    // Most of a report's thousands of recordings have none of these.
    if (!artefacts.isEmpty()) {
      list(artefacts, json.putArray("artefacts"));
    }
    noRows.forEach(detail -> json.withArray("noRows").add(detail));
    if (mainsInBand) {
      json.put("mainsInBand", true);
    }
    ArrayNode marks = json.putArray("markers");
    if (markers.size() <= shownMarkers) {
      markers.forEach(m -> marks.addObject().put("sample", m.sample()).put("text", m.detail()));
    }
    return json;
  }

  private static void list(Deque<Entry> entries, ArrayNode rows) {
    for (Entry event : entries) {
      rows.addObject()
          .put("kind", event.kind())
          .put("sample", event.sample())
          .put("length", event.length())
          .put("channel", event.channel())
          .put("detail", event.detail());
    }
  }

  private void noteTrouble(Entry entry) {
    switch (entry.kind()) {
      case "error" -> error = error.isEmpty() ? entry.detail() : error;
      case "mains" -> mainsInBand |= isMainsInBand(entry.kind(), entry.detail());
      case "gap" -> lostSamples += entry.length();
      case "flat", "railed", "missing" -> mark(entry.channel(), true);
      // A run of NaN is reported when it is over, and a noisy channel still has values.
      case "nan", "noisy", "bad-channel" ->
          mark(entry.channel(), badChannels.getOrDefault(entry.channel(), false));
      case "recovered" -> {
        if (!entry.detail().startsWith("the mains") && !entry.detail().contains("noisy")) {
          badChannels.replace(entry.channel(), false);
        }
      }
      case "no-rows" -> {
        if (noRows.size() < MAX_EMPTY_SECTIONS) {
          noRows.add(
              entry.detail() + (entry.channel().isEmpty() ? "" : " (" + entry.channel() + ")"));
        }
      }
      default -> {}
    }
  }

  private void mark(String channel, boolean down) {
    if (badChannels.size() < Limits.MAX_CHANNELS || badChannels.containsKey(channel)) {
      badChannels.put(channel, down);
    }
  }

  /** Events state no rate, but two of the clock's show it well enough for a duration. */
  private void noteClock(Entry clock) {
    if (firstClock == null) {
      firstClock = clock;
    } else if (!Double.isFinite(rateHz)) {
      try {
        Duration apart =
            Duration.between(Instant.parse(firstClock.detail()), Instant.parse(clock.detail()));
        rateHz = (clock.sample() - firstClock.sample()) / (apart.toMillis() / 1e3);
      } catch (DateTimeParseException e) {
        firstClock = clock;
      }
    }
  }

  private static void keep(Deque<Entry> latest, Entry entry, int most) {
    latest.add(entry);
    if (latest.size() > most) {
      latest.removeFirst();
    }
  }
}
