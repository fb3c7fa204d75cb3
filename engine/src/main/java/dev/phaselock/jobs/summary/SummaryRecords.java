package dev.phaselock.jobs.summary;

import dev.phaselock.dsp.locking.Measure;
import dev.phaselock.dsp.summary.Summary;
import dev.phaselock.dsp.summary.SummaryDesign;
import dev.phaselock.dsp.summary.SummaryReading;
import dev.phaselock.dsp.summary.SummaryReading.Statistic;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.schemas.Floats;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecordBase;

/**
 * Turns one band's summary into records, whose fields from {@code band} on are the same within and
 * between subjects.
 *
 * @param channels the names of the leads, which repeat for each member of a group
 */
public record SummaryRecords(SummaryDesign design, String band, List<String> channels) {
  /**
   * Gives a record for each label, and an event for whatever is missing from them.
   *
   * @param start begins a label's record, given the two members of each of its rows
   */
  public void write(
      Summary.Outcome outcome,
      BiFunction<SummaryReading, List<Integer>, SpecificRecordBase> start,
      Consumer<SpecificRecordBase> records,
      BiConsumer<EventKind, String> events) {
    outcome.labels().forEach(reading -> records.accept(record(reading, start)));
    if (outcome.labels().isEmpty()) {
      events.accept(EventKind.NO_ROWS, "summary: " + whyEmpty(outcome));
    }
    if (outcome.beyondLabels() > 0) {
      events.accept(
          EventKind.WARNING,
          "summary: %d windows of band %s are left out, beyond the limit of %d labels; join labels with summary.labels"
              .formatted(outcome.beyondLabels(), band, design.maxLabels()));
    }
    List<String> untested =
        outcome.labels().stream()
            .filter(SummaryRecords::isUntested)
            .map(SummaryReading::label)
            .toList();
    if (!untested.isEmpty()) {
      String labels =
          untested.get(0).isEmpty()
              ? ""
              : " for label "
                  + untested.get(0)
                  + (untested.size() == 1 ? "" : " and " + (untested.size() - 1) + " more");
      events.accept(
          EventKind.WARNING,
          "summary: band %s has too little signal%s to make surrogates, so p is empty; %s"
              .formatted(
                  band,
                  labels,
                  labels.isEmpty() ? "use a longer recording" : "join labels with summary.labels"));
    }
  }

  private static boolean isUntested(SummaryReading reading) {
    float[] p = reading.statistics().get(0).p();
    return IntStream.range(0, p.length).allMatch(cell -> Float.isNaN(p[cell]));
  }

  private String whyEmpty(Summary.Outcome outcome) {
    if (outcome.windows() == 0) {
      return "band %s has no windows to summarize; see the no-rows event of plv".formatted(band);
    }
    if (outcome.labelled() == 0) {
      return "none of the %d windows of band %s has a marker text that summary.labels names; correct the texts there"
          .formatted(outcome.windows(), band);
    }
    return (design.selection().settledOnly()
            ? "none of the %d windows of band %s is settled and has values; for epochs or short recordings, 'summary: {windows: all}' counts unsettled windows too"
            : "none of the %d windows of band %s has values; see the events for flat, missing or rejected channels")
        .formatted(outcome.labelled(), band);
  }

  private SpecificRecordBase record(
      SummaryReading reading, BiFunction<SummaryReading, List<Integer>, SpecificRecordBase> start) {
    int[] rows =
        IntStream.range(0, design.cells()).filter(cell -> reading.windows()[cell] > 0).toArray();
    List<String> names = new ArrayList<>(channels);
    List<Integer> ends = new ArrayList<>();
    List<Integer> members = new ArrayList<>();
    List<Integer> regionPairs = new ArrayList<>();
    for (int cell : rows) {
      int pair = cell;
      if (cell < design.pairs()) {
        ends.add(design.firstLead(pair) % channels.size());
        ends.add(design.secondLead(pair) % channels.size());
        regionPairs.add(0);
      } else {
        SummaryDesign.RegionPair regions = design.regions().get(cell - design.pairs());
        ends.add(placeOf(regions.a(), names));
        ends.add(placeOf(regions.b(), names));
        regionPairs.add(
            (int)
                Arrays.stream(regions.pairs()).filter(each -> reading.windows()[each] > 0).count());
        pair = regions.pairs()[0];
      }
      members.add(design.firstLead(pair) / channels.size());
      members.add(design.secondLead(pair) / channels.size());
    }
    SpecificRecordBase record = start.apply(reading, members);
    record.put("band", band);
    record.put("label", reading.label());
    record.put("names", names);
    record.put("ends", ends);
    record.put("region_pairs", regionPairs);
    record.put("windows", Arrays.stream(rows).mapToObj(cell -> reading.windows()[cell]).toList());
    record.put(
        "measures",
        Stream.concat(Stream.of("plv"), design.further().stream().map(Measure::column)).toList());
    record.put("mean", values(reading, rows, Statistic::mean));
    record.put("surrogate", values(reading, rows, Statistic::surrogate));
    record.put("p", values(reading, rows, Statistic::p));
    record.put("q", values(reading, rows, Statistic::q));
    return record;
  }

  private static int placeOf(String name, List<String> names) {
    if (!names.contains(name)) {
      names.add(name);
    }
    return names.indexOf(name);
  }

  private static List<Float> values(
      SummaryReading reading, int[] rows, Function<Statistic, float[]> part) {
    float[] values = new float[rows.length * reading.statistics().size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = part.apply(reading.statistics().get(i / rows.length))[rows[i % rows.length]];
    }
    return Floats.of(values);
  }
}
