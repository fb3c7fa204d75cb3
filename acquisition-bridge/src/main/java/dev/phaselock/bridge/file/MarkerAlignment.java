package dev.phaselock.bridge.file;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.text.ForeignText;
import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.bridge.text.Spelling;
import dev.phaselock.schemas.Marker;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Gives recordings one clock by a marker that they share. Its first occurrence is put where it is
 * in the first recording. Where it recurs, each recording is fitted to the earlier one of another
 * subject whose markers agree best, which is the one that was recorded with it.
 */
final class MarkerAlignment {
  private static final Pattern SITTING = Pattern.compile("(?<=_)(?:ses|task|run)-[^_]+");
  private static final long DAY_US = Duration.ofDays(1).toMillis() * 1000;

  /** Beyond rounding, in samples. */
  private static final double WIDEST_SCATTER = 1;

  /** One recording's times of the marker, in seconds from the first. */
  private static final class Series {
    final RecordingFile file;
    final List<String> sitting;
    final long startUs;
    final long firstUs;
    final double periodSeconds;
    final double[] seconds;
    @Nullable Match match;
    boolean followed;

    Series(RecordingFile file, OpenRecording read, long[] timesUs) {
      this.file = file;
      sitting = SITTING.matcher(file.recording()).results().map(MatchResult::group).toList();
      startUs = read.timeline().timeUs(0);
      firstUs = timesUs[0];
      periodSeconds = 1 / read.info().rateHz();
      seconds = Arrays.stream(timesUs).mapToDouble(us -> (double) (us - firstUs) / 1e6).toArray();
    }

    /** Later recordings are fitted to the corrected times. */
    void follow(Match best) {
      match = best;
      best.partner.followed = true;
      Arrays.setAll(seconds, i -> best.fit.offsetSeconds() + (1 + best.fit.drift()) * seconds[i]);
    }
  }

  private record Match(Series partner, MarkerFit fit) {}

  private final String text;
  private final List<Series> all = new ArrayList<>();

  private MarkerAlignment(String text) {
    this.text = text;
  }

  /** A recording without the marker is left out, and {@code problems} hears why. */
  static List<RecordingFile> of(List<RecordingFile> files, String text, Consumer<String> problems) {
    MarkerAlignment alignment = new MarkerAlignment(text);
    for (RecordingFile file : files) {
      try {
        alignment.add(file.survey(read -> alignment.series(file, read)));
      } catch (InputException e) {
        problems.accept(String.valueOf(e.getMessage()));
      }
    }
    return alignment.corrected();
  }

  private Series series(RecordingFile file, OpenRecording read) {
    List<Marker> markers = read.info().markers();
    String wanted = plain(text);
    // A trigger channel and an annotation may both hold one event.
    long[] timesUs =
        markers.stream()
            .filter(marker -> read.info().samples() > 0 && plain(marker.text()).equals(wanted))
            .mapToLong(marker -> read.timeline().timeUs(marker.sample()))
            .distinct()
            .toArray();
    if (timesUs.length == 0) {
      List<String> texts = markers.stream().map(Marker::text).distinct().limit(1000).toList();
      String hint =
          texts.isEmpty()
              ? "it has no markers at all"
              : "did you mean '" + Spelling.nearest(text, texts) + "'?";
      throw new InputException(
          file.path()
              + ": "
              + ForeignText.printable("it has no marker '" + text + "' for --align; " + hint));
    }
    return new Series(file, read, timesUs);
  }

  private void add(Series next) {
    all.stream()
        .filter(other -> !other.file.subject().equals(next.file.subject()))
        .filter(
            other ->
                other.sitting.isEmpty()
                    || next.sitting.isEmpty()
                    || other.sitting.equals(next.sitting))
        .flatMap(other -> match(next, other).stream())
        .min(
            Comparator.<Match, Boolean>comparing(
                    each -> !each.partner.file.path().equals(next.file.path()))
                .thenComparingInt(each -> -each.fit.matched())
                .thenComparingLong(each -> (long) (each.fit.scatterSeconds() / next.periodSeconds))
                .thenComparingDouble(each -> Math.abs(each.fit.drift())))
        .ifPresent(next::follow);
    all.add(next);
  }

  private static Optional<Match> match(Series own, Series other) {
    return MarkerFit.of(
            own.seconds, other.seconds, Math.max(own.periodSeconds, other.periodSeconds))
        .map(fit -> new Match(other, fit));
  }

  private List<RecordingFile> corrected() {
    if (all.isEmpty()) {
      return List.of();
    }
    // A file without a date begins in 1970, and none should begin before.
    long longestLeadUs =
        all.stream().mapToLong(each -> each.firstUs - each.startUs).max().orElseThrow();
    long firstUs = all.get(0).firstUs;
    long instantUs = firstUs >= longestLeadUs ? firstUs : firstUs + DAY_US;
    return all.stream().map(each -> each.file.with(correction(each, instantUs))).toList();
  }

  private ClockCorrection correction(Series series, long instantUs) {
    String account =
        "its first marker '" + text + "' is taken as the same instant in every recording";
    Match match = series.match;
    if (match == null) {
      List<String> warnings =
          series.followed || all.size() == 1
              ? List.of()
              : List.of(
                  (series.seconds.length == 1
                          ? "the marker for --align comes only once"
                          : "the markers for --align are spaced as in no other subject's recording")
                      + ", so drift is not corrected; 50 ppm turn 10 Hz by 11 degrees a minute");
      return new ClockCorrection(series.firstUs, instantUs, 0, account, warnings);
    }
    MarkerFit fit = match.fit;
    String partner = FileNames.name(Path.of(match.partner.file.path()));
    return new ClockCorrection(
        series.firstUs,
        instantUs + Math.round(fit.offsetSeconds() * 1e6),
        fit.drift(),
        "%s; %d of them fit those of %s with a drift of %s ppm"
            .formatted(account, fit.matched(), partner, Numbers.plain(fit.drift() * 1e6, 3)),
        doubts(series, match, partner));
  }

  private static List<String> doubts(Series series, Match match, String partner) {
    List<String> warnings = new ArrayList<>();
    if (series.seconds.length != match.partner.seconds.length) {
      warnings.add(
          "it has the marker for --align %d times, and %s has it %d times; check that their first ones are the same event"
              .formatted(series.seconds.length, partner, match.partner.seconds.length));
    }
    if (match.fit.scatterSeconds()
        > WIDEST_SCATTER * Math.max(series.periodSeconds, match.partner.periodSeconds)) {
      warnings.add(
          "its markers for --align stray by %s ms from those of %s, so the shared clock may be off by as much"
              .formatted(Numbers.plain(match.fit.scatterSeconds() * 1e3, 2), partner));
    }
    return warnings;
  }

  /** Recorders pad their texts with spaces. */
  private static String plain(String text) {
    return text.strip().replaceAll("\\s+", " ");
  }
}
