package dev.phaselock.bridge.live.lsl;

import dev.phaselock.bridge.file.LslMarkerText;
import dev.phaselock.bridge.live.device.Cue;
import dev.phaselock.bridge.live.device.HostClock;
import dev.phaselock.bridge.live.lsl.Resolver.Offer;
import dev.phaselock.bridge.text.Decimals;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** Follows marker streams as they come and go, until its thread is interrupted. */
public final class LslMarkers implements Runnable {
  /** In place of a name: every stream whose type is Markers. */
  public static final String ALL = "*";

  private static final long LOOK_EVERY_US = 250_000;

  /** A timestamp further from the present is taken as wrong, and the arrival is used. */
  private static final double FURTHEST_US = 30e6;

  private record Stream(Offer offer, Inlet inlet) {}

  private final Liblsl lsl = Liblsl.load();
  private final String name;
  private final Consumer<Cue> cues;
  private final Consumer<String> report;
  private final Map<String, Stream> streams = new HashMap<>();
  private String lastProblem = "";

  public LslMarkers(String name, Consumer<Cue> cues, Consumer<String> report) {
    this.name = name;
    this.cues = cues;
    this.report = report;
  }

  @Override
  public void run() {
    if (!name.equals(ALL)) {
      report.accept("waiting for the marker stream");
    }
    try (Resolver resolver = new Resolver(lsl)) {
      long lookedUs = HostClock.steadyUs();
      while (!Thread.currentThread().isInterrupted()) {
        boolean looking = HostClock.steadyUs() - lookedUs > LOOK_EVERY_US;
        List<Offer> offers = looking ? resolver.look() : List.of();
        lookedUs = looking ? HostClock.steadyUs() : lookedUs;
        offers.stream().filter(this::isWanted).forEach(this::open);
        for (Stream stream : List.copyOf(streams.values())) {
          if (!drain(stream) || stream.offer.isReplacedIn(offers)) {
            stream.inlet.close();
            streams.remove(stream.offer.uid());
          }
        }
        LockSupport.parkNanos(5_000_000);
      }
    } finally {
      streams.values().forEach(stream -> stream.inlet.close());
    }
  }

  private boolean isWanted(Offer offer) {
    boolean markers = offer.type().equalsIgnoreCase("Markers");
    boolean wanted =
        name.equals(ALL)
            ? markers && (offer.text() || offer.rateHz() == 0)
            : offer.isCalled(name) && (markers || offer.text() || offer.rateHz() == 0);
    return wanted && !streams.containsKey(offer.uid());
  }

  private void open(Offer offer) {
    try {
      streams.put(offer.uid(), new Stream(offer, new Inlet(lsl, offer)));
      report.accept("taking markers from " + offer);
    } catch (IOException e) {
      String problem = offer + ": " + e.getMessage();
      if (!problem.equals(lastProblem)) {
        report.accept(problem);
      }
      lastProblem = problem;
    }
  }

  /** Numbers arrive as liblsl prints them, such as 3.0000000. */
  static String text(List<String> parts, Offer offer) {
    return LslMarkerText.of(
        parts.stream()
            .map(
                part -> {
                  double value = offer.text() ? Double.NaN : Decimals.parse(part);
                  return Double.isNaN(value)
                      ? part
                      : LslMarkerText.number(offer.floats() ? (float) value : value);
                })
            .toList());
  }

  /** Returns false once the stream has gone. */
  private boolean drain(Stream stream) {
    try {
      while (true) {
        List<String> texts = new ArrayList<>();
        double timeUs = stream.inlet.pull(texts);
        if (Double.isNaN(timeUs)) {
          return true;
        }
        long nowUs = HostClock.steadyUs();
        String text = text(texts, stream.offer);
        // A sender that closes its stream may send one sample that it never filled.
        if (text.isEmpty()) {
          continue;
        }
        boolean near = Math.abs(timeUs - (double) nowUs) < FURTHEST_US;
        cues.accept(
            new Cue(
                near ? Math.round(timeUs) : nowUs,
                text.substring(0, Math.min(text.length(), Cue.MAX_CHARS)),
                !near || stream.inlet.isTimedByArrival()));
      }
    } catch (IOException e) {
      report.accept(stream.offer + ": " + e.getMessage());
      return false;
    }
  }
}
