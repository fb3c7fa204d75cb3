package dev.phaselock.jobs.groups;

import dev.phaselock.dsp.groups.Alignment;
import dev.phaselock.dsp.groups.Coverage;
import dev.phaselock.dsp.groups.GroupWindow;
import dev.phaselock.dsp.groups.MarkedWindow;
import dev.phaselock.dsp.locking.Measure;
import dev.phaselock.dsp.locking.PlvReading;
import dev.phaselock.dsp.summary.Summary;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.jobs.stage.Faults;
import dev.phaselock.jobs.stage.LeadSettings;
import dev.phaselock.jobs.summary.SummaryRecords;
import dev.phaselock.schemas.Floats;
import dev.phaselock.schemas.avro.Event;
import dev.phaselock.schemas.avro.InterPlvSummary;
import dev.phaselock.schemas.avro.InterPlvWindow;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;

/** Turns what a group's alignment finds into records. */
public record GroupRecords(Group group, Consumer<SpecificRecord> records)
    implements Alignment.Listener {

  @Override
  public void window(PlvReading reading, List<Integer> present) {
    window(new GroupWindow(reading, "", present, Collections.nCopies(present.size(), "")));
  }

  @Override
  public void window(GroupWindow window) {
    PlvReading reading = window.reading();
    List<Integer> present = window.present();
    int channels = group.channels().size();
    boolean[] here = new boolean[group.subjects().size()];
    List<Boolean> settled = new ArrayList<>();
    for (int member : present) {
      here[member] = true;
      IntStream.range(0, channels)
          .forEach(c -> settled.add(reading.settled()[member * channels + c]));
    }
    IntStream.Builder kept = IntStream.builder();
    group
        .design()
        .pairs()
        .forEach(
            (pair, a, b) -> {
              if (here[a / channels] && here[b / channels]) {
                kept.add(pair);
              }
            });
    int[] pairs = kept.build().toArray();
    records.accept(
        new InterPlvWindow(
            group.name(),
            reading.startSample(),
            reading.length(),
            group.band().name(),
            present.stream().map(group.subjects()::get).toList(),
            channelNames(),
            group.design().pairs().allChannels(),
            settled,
            only(pairs, reading.plv()),
            only(pairs, reading.phaseDiffDeg()),
            only(pairs, reading.chancePlv()),
            only(pairs, reading.measure(Measure.CIPLV)),
            only(pairs, reading.measure(Measure.PLI)),
            only(pairs, reading.measure(Measure.WPLI)),
            only(pairs, reading.measure(Measure.COHERENCE)),
            only(pairs, reading.measure(Measure.WPLI_DEBIASED)),
            only(pairs, reading.measure(Measure.ENVELOPE_CORR)),
            only(pairs, reading.measure(Measure.ENVELOPE_CORR_ORTH)),
            only(pairs, reading.measure(Measure.CCORR)),
            only(pairs, reading.measure(Measure.ACCORR)),
            window.label(),
            window.recordings()));
  }

  private List<String> channelNames() {
    return group.channels().stream().map(LeadSettings.Name::text).toList();
  }

  private static List<Float> only(int[] pairs, float[] values) {
    float[] kept = new float[values.length == 0 ? 0 : pairs.length];
    for (int i = 0; i < kept.length; i++) {
      kept[i] = values[pairs[i]];
    }
    return Floats.of(kept);
  }

  @Override
  public void change(Alignment.Change change, int member, long timeUs) {
    String what =
        switch (change) {
          case JOINED -> "is present";
          case ABSENT -> "has no samples, or they are more than max-skew behind";
          case BEHIND -> "is more than max-skew behind a member; check the clocks and the offsets";
          case OVERLAP -> "has two recordings at once; one is left out while both run";
        };
    String detail = group.subjects().get(member) + " at " + NoGroupRows.time(timeUs) + " " + what;
    event(EventKind.valueOf(change.name()), detail, timeUs);
  }

  @Override
  public void skipped(int member, MarkedWindow window, String reason) {
    String detail =
        "%s at %s has no window for %s: %s"
            .formatted(
                group.subjects().get(member),
                NoGroupRows.time(window.startUs()),
                window.label(),
                reason);
    event(EventKind.SKIPPED_TRIAL, detail, window.startUs());
  }

  @Override
  public void summary(Summary.Outcome outcome, List<String> recordings, long timeUs) {
    new SummaryRecords(
            Objects.requireNonNull(group.design().summary()), group.band().name(), channelNames())
        .write(
            outcome,
            (reading, members) -> {
              InterPlvSummary record = new InterPlvSummary();
              record.setGroup(group.name());
              record.setTimeUs(reading.firstSample());
              record.setSubjects(group.subjects());
              record.setRecordings(recordings);
              record.setMembers(members);
              record.setPseudo(group.design().pseudo());
              return record;
            },
            records::accept,
            (kind, detail) -> event(kind, detail, timeUs));
  }

  @Override
  public void noRows(Coverage coverage) {
    long endUs =
        IntStream.range(0, group.subjects().size())
            .filter(coverage::has)
            .mapToLong(coverage::endUs)
            .max()
            .orElse(0);
    event(EventKind.NO_ROWS, "groups: " + new NoGroupRows(group, coverage).detail(), endUs);
  }

  /** Says that the computation has failed near a wall time. */
  public void fault(RuntimeException fault, long timeUs) {

    String detail =
        "the windows in progress at %s are lost, and the group starts over: %s"
            .formatted(NoGroupRows.time(timeUs), Faults.describe(fault));
    event(EventKind.ERROR, detail, timeUs);
  }

  private void event(EventKind kind, String detail, long timeUs) {
    records.accept(new Event(group.name(), "", kind.label(), 0L, 0L, "", detail, timeUs));
  }
}
