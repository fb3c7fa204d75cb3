package dev.phaselock.jobs.locking.internal;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.schemas.Limits;
import dev.phaselock.schemas.Marker;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;

/**
 * Where the windows of {@code plv} or of a group lie.
 *
 * @param window zero for windows by markers
 * @param wholeEpochs whether an epoch is one window, however long it is
 * @param texts the markers that start a window; empty for all
 * @param length the length of a marker's window; zero for the marker's own duration
 */
public record PlvWindows(
    Duration window, Duration hop, boolean wholeEpochs, List<String> texts, Duration length) {

  private static final Duration LONGEST = Duration.ofDays(1);

  public static PlvWindows parse(Setting section) {
    boolean byMarkers = section.get("window").is("markers");
    for (String key : List.of("markers", "length")) {
      if (!byMarkers && section.get(key).isPresent()) {
        throw section.get(key).error("goes with window: markers; add that, or remove this");
      }
    }
    return new PlvWindows(
        byMarkers ? Duration.ZERO : window(section),
        hop(section),
        byMarkers || !section.get("window").isPresent(),
        section
            .get("markers")
            .or(List.of(), list -> list.items().stream().map(Setting::text).toList()),
        section.get("length").or(Duration.ZERO, given -> given.durationUpTo(LONGEST)));
  }

  public static Duration window(Setting section) {
    return section.get("window").or(Duration.ofSeconds(4), given -> given.durationUpTo(LONGEST));
  }

  public static Duration hop(Setting section) {
    return section.get("hop").or(Duration.ofSeconds(1), given -> given.durationUpTo(LONGEST));
  }

  public boolean byMarkers() {
    return window.isZero();
  }

  /** The window that a marker starts, if any. */
  public Optional<Marker> ofMarker(Marker marker, double rateHz) {
    long samples =
        length.isZero() ? marker.length() : Math.max(1, SampleClock.samples(length, rateHz));
    return byMarkers() && samples > 0 && names(marker)
        ? Optional.of(new Marker(marker.sample(), samples, marker.text()))
        : Optional.empty();
  }

  /** An epoch is one window, unless a shorter one was asked for. That slides from its start. */
  public List<Marker> ofEpoch(Marker epoch, double rateHz) {
    long samples = SampleClock.samples(window, rateHz);
    if (wholeEpochs || samples >= epoch.length()) {
      return names(epoch) ? List.of(epoch) : List.of();
    }
    long step = SampleClock.samples(hop, rateHz);
    return LongStream.rangeClosed(
            0, Math.min((epoch.length() - samples) / step, Limits.MAX_MARKERS_PER_BLOCK))
        .mapToObj(i -> new Marker(epoch.sample() + i * step, samples, epoch.text()))
        .toList();
  }

  private boolean names(Marker marker) {
    return texts.isEmpty() || texts.contains(marker.text());
  }
}
