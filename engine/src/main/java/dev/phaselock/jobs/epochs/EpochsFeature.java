package dev.phaselock.jobs.epochs;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.dsp.epochs.EpochDesign;
import dev.phaselock.dsp.locking.Pairs;
import dev.phaselock.dsp.locking.PlvDesign;
import dev.phaselock.jobs.locking.internal.ListedPairs;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Frequencies;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.LeadSettings;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.PerRate;
import dev.phaselock.jobs.stage.Stage;
import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;

/** The parsed {@code epochs} section. */
final class EpochsFeature implements Feature {
  private static final Duration LONGEST = Duration.ofHours(1);
  private static final int MAX_LATENCIES = 10_000;
  private static final int MAX_LABELS = 1000;

  /** A row's sums take up to 32 bytes, so a recording's take up to 256 MiB. */
  private static final long MAX_ROWS = 1 << 23;

  /** What a record holds besides its rows takes as much room as so many of them. */
  private static final int ROWS_PER_RECORD = 16;

  private final String place;
  private final Frequencies frequencies;
  private final EpochLabels labels;
  private final boolean withPairs;
  private final ListedPairs listed;
  private final EpochDesign.Spec spec;
  private final PerRate<EpochDesign> designs;

  EpochsFeature(Setting section, LeadSettings leads) {
    section.allowing("markers", "from", "to", "step", "frequencies", "cycles", "pairs");
    place = section.place();
    frequencies = Frequencies.parse(section.get("frequencies"));
    labels = new EpochLabels(section.get("markers"));
    withPairs = !section.get("pairs").is("none");
    listed =
        withPairs ? ListedPairs.parse(section.get("pairs"), leads) : new ListedPairs(List.of());
    EpochDesign.Spec parsed =
        new EpochDesign.Spec(
            frequencies.hertz(), cycles(section.get("cycles")), latencies(section));
    spec = parsed;
    designs = new PerRate<>(rateHz -> new EpochDesign(parsed, rateHz));
    try {
      // Without a list of channels, the recording shows whether more of them fit.
      mostLabels(Math.max(1, leads.channels().size()));
    } catch (IllegalArgumentException e) {
      throw section.error("is too large: " + e.getMessage());
    }
  }

  private static double cycles(Setting cycles) {
    if (cycles.isPresent() && cycles.number() < 1) {
      throw cycles.error("is " + cycles.text() + "; a window needs at least 1 cycle");
    }
    return cycles.or(6.0, Setting::number);
  }

  private static List<Duration> latencies(Setting section) {
    Duration from = section.get("from").or(Duration.ofMillis(-500), EpochsFeature::latency);
    Duration to = section.get("to").or(Duration.ofSeconds(1), EpochsFeature::latency);
    Duration step =
        section.get("step").or(Duration.ofMillis(50), given -> given.durationUpTo(LONGEST));
    if (to.compareTo(from) < 0) {
      throw section.get("to").error("lies before from; give both, as in from: -500ms, to: 1s");
    }
    long count = to.minus(from).dividedBy(step) + 1;
    if (count > MAX_LATENCIES) {
      throw section
          .get("step")
          .error(
              "gives %d latencies, above the limit of %d; lengthen it"
                  .formatted(count, MAX_LATENCIES));
    }
    return LongStream.range(0, count).mapToObj(i -> from.plus(step.multipliedBy(i))).toList();
  }

  private static Duration latency(Setting given) {
    if (given.signedDuration().abs().compareTo(LONGEST) > 0) {
      throw given.error("is " + given.text() + "; it must be within 3600s of the marker");
    }
    return given.signedDuration();
  }

  /** Throws {@link IllegalArgumentException} if not even the named ones fit. */
  private int mostLabels(int leads) {
    long all = withPairs ? (long) leads * (leads - 1) / 2 : 0;
    long pairs = listed.names().isEmpty() ? all : listed.names().size() / 2;
    long windows = (long) spec.frequenciesHz().size() * spec.latencies().size();
    long most = Math.min(MAX_LABELS, MAX_ROWS / (windows * (leads + pairs + ROWS_PER_RECORD)));
    int named = Math.max(1, labels.named().size());
    if (named > most) {
      throw new IllegalArgumentException(
          ("%d markers × %d frequencies × %d latencies, for %d channels and %d pairs, are above the limit of 256 MiB of sums or of %d markers;"
                  + " list fewer pairs or give pairs: none, lengthen step, or name fewer frequencies or markers")
              .formatted(
                  named,
                  spec.frequenciesHz().size(),
                  spec.latencies().size(),
                  leads,
                  pairs,
                  MAX_LABELS));
    }
    PlvDesign.requirePairs(pairs);
    return (int) most;
  }

  /** A recording's rows come at its end. */
  @Override
  public boolean looksAhead() {
    return true;
  }

  @Override
  public Stage open(Layout layout, Output output) {
    frequencies.check(layout, "epochs frequency");
    Pairs pairs = withPairs ? listed.pairs(layout) : new Pairs(0, List.of());
    return layout.fit(
        place,
        "epochs",
        () -> {
          int mostLabels = mostLabels(layout.leads().size());
          EpochRecords records =
              new EpochRecords(
                  layout, listed.leadNames(layout), designs.get(layout.rateHz()), pairs, output);
          return new EpochsStage(records, labels, mostLabels);
        });
  }
}
