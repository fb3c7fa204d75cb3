package dev.phaselock.jobs.groups;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.simulator.Background;
import dev.phaselock.bridge.simulator.Pickup;
import dev.phaselock.bridge.simulator.Rhythm;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.bridge.simulator.Timebase;
import dev.phaselock.dsp.groups.Alignment;
import dev.phaselock.jobs.config.Configs;
import dev.phaselock.jobs.locking.Plays;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;
import dev.phaselock.schemas.avro.InterPlvSummary;
import dev.phaselock.schemas.avro.InterPlvWindow;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A group's windows by markers and by epochs, its summary, and its reasons for having no rows. */
class GroupWindowsTest {
  private static final long START_US = 1_797_000_000_000_000L;
  private static final long S = 1_000_000;
  private static final String GENERAL =
      """
      quality: {action: off}
      channels: [C3]
      analytic: {bands: [alpha], ensemble: 1, emit: false}
      """;

  private static Sitting sitting(String summary, String group) {
    return new Sitting(
        GENERAL + summary + "\ngroups: [{name: g, subjects: [a, b], " + group + "}]");
  }

  /** Both have one wandering rhythm, which lags by 60° in b. */
  private static Simulation member(String subject, int rateHz, double fromS, int seconds) {
    Pickup pickup = new Pickup(0, 20, subject.equals("a") ? 0 : Math.toRadians(-60));
    return new Simulation(
        subject,
        "r" + fromS,
        List.of("C3"),
        new Timebase(rateHz, START_US + Math.round(fromS * S), 0),
        (long) rateHz * seconds,
        List.of(Rhythm.of(1, 10.5, 0.5, List.of(pickup)), new Background(subject.hashCode(), 1)));
  }

  /** Each marker comes with the block that holds the sample so much later. */
  private static List<Block> blocks(
      Simulation simulation, int size, int late, List<Marker> markers) {
    List<Block> blocks = new ArrayList<>();
    for (long first = 0; first < simulation.samples(); first += size) {
      Block plain = simulation.block(first, size);
      List<Marker> due =
          markers.stream()
              .filter(
                  each ->
                      each.sample() + late >= plain.firstSample()
                          && each.sample() + late < plain.endSample())
              .toList();
      blocks.add(
          new Block(
              plain.header(),
              first,
              plain.timeUs(),
              plain.samplesUv(),
              due,
              List.of(),
              plain.endOfRecording()));
    }
    return blocks;
  }

  /** Epochs of 1 s from these tenths of a second, each called by its event. */
  private static List<Block> epochs(String subject, int... tenths) {
    Simulation whole = member(subject, 100, 0, 100);
    List<Block> blocks = new ArrayList<>();
    for (int i = 0; i < tenths.length; i++) {
      Block cut = whole.block(10L * tenths[i], 100);
      Notice epoch = new Notice("epoch", 200L * i, 100, "", "e" + tenths[i]);
      blocks.add(
          new Block(
              cut.header(),
              epoch.sample(),
              cut.timeUs(),
              cut.samplesUv(),
              List.of(),
              List.of(epoch),
              i == tenths.length - 1));
    }
    return blocks;
  }

  private static List<Marker> trials(int rateHz, int fromS, int count, int jitter) {
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                new Marker(
                    (fromS + 3L * i) * rateHz + jitter * (i % 3 - 1L), 3L * rateHz, "T" + i % 2))
        .toList();
  }

  private static Sitting marked(int size, int late, boolean restoring) {
    List<Marker> ofB = new ArrayList<>(trials(256, 3, 20, 2));
    ofB.add(new Marker(70 * 256, 512, "only b"));
    ofB.add(new Marker(76 * 256, 1024, "too late"));
    return sitting("summary: {}", "window: markers, measures: [wpli]")
        .with(blocks(member("a", 100, 0, 80), size, late, trials(100, 5, 20, 0)), restoring)
        .with(blocks(member("b", 256, 2, 90), size, late, ofB), restoring);
  }

  @Test
  void anyMembersMarkerIsAWindowAndASharedOneIsOneWindow() {
    Sitting sitting = marked(500, 0, false).inStep();
    assertThat(sitting.windows())
        .extracting(InterPlvWindow::getLabel)
        .hasSize(21)
        .startsWith("T0", "T1", "T0")
        .endsWith("T1", "only b");
    assertThat(sitting.windows())
        .allSatisfy(
            window -> assertThat(window.getPhaseDiffDeg().get(0)).isCloseTo(-60, within(3f)));
    assertThat(sitting.windows().get(20).getTimeUs()).isEqualTo(START_US + 72 * S);
    assertThat(Plays.details("skipped-trial", sitting.records))
        .singleElement()
        .asString()
        .contains("too late");
    assertThat(Plays.only(InterPlvSummary.class, sitting.records))
        .extracting(summary -> summary.getLabel() + " " + summary.getWindows())
        .containsExactly("T0 [10]", "T1 [10]", "only b [1]");
  }

  @Test
  void lateMarkersOtherBlocksAnotherOrderAndRestoresChangeNoBit() {
    assertThat(
            marked(37, 400, true)
                .deliver(sent -> sent.span().getSubject().equals("a") ? 1 : 0, 3)
                .finish()
                .bits())
        .isEqualTo(marked(500, 0, false).inStep().bits());
  }

  @Test
  void lengthGivesMarkersWithoutADurationAWindow() {
    assertThat(
            sitting("", "window: markers, length: 2s, markers: [go]")
                .with(
                    blocks(
                        member("a", 100, 0, 20),
                        500,
                        0,
                        List.of(
                            new Marker(0, 0, "go"),
                            new Marker(900, 0, "no"),
                            new Marker(1800, 0, "go"))),
                    false)
                .with(member("b", 128, 0, 20).open(500))
                .inStep()
                .windows())
        .extracting(window -> (window.getTimeUs() - START_US) / S + " " + window.getLengthUs())
        .containsExactly("0 2000000", "18 2000000");
  }

  private static Sitting epoched(boolean restoring) {
    return sitting("summary: {windows: all, labels: none}", "measures: [ccorr]")
        .with(epochs("a", 10, 15, 20, 60, 500, 100, 105, 200, 300, 400), restoring)
        .with(epochs("b", 15, 20, 25, 60, 100, 105, 205, 300, 400, 500), restoring);
  }

  @Test
  void epochsArePairedByTheirEventsThoughTheyOverlapOrComeOutOfOrder() {
    Sitting sitting = epoched(false).deliver(sent -> 0, Integer.MAX_VALUE).finish();
    assertThat(sitting.windows())
        .extracting(InterPlvWindow::getLabel)
        .containsExactly("e15", "e20", "e60", "e100", "e105", "e300", "e400", "e500");
    assertThat(sitting.windows())
        .allSatisfy(
            window -> {
              assertThat(window.getPhaseDiffDeg().get(0)).isCloseTo(-60, within(8f));
              assertThat(window.getSettled()).containsOnly(false);
            });
    assertThat(Plays.details("skipped-trial", sitting.records)).hasSize(4);
    assertThat(Plays.details("no-rows", sitting.records))
        .singleElement()
        .asString()
        .contains("no window is settled");
    assertThat(Plays.only(InterPlvSummary.class, sitting.records).get(0).getWindows())
        .containsExactly(8L);
    Sitting again =
        epoched(true).deliver(sent -> sent.span().getSubject().equals("a") ? 1 : 0, 1).finish();
    assertThat(again.bits()).isEqualTo(sitting.bits());
  }

  @Test
  void aLiveGroupGivesItsSummaryOnceAllHaveEndedAndStalled() {
    Supplier<Sitting> dyad =
        () ->
            sitting("summary: {}", "window: 4s")
                .with(member("a", 100, 0, 60).open(100))
                .with(member("b", 100, 0, 70).open(100));
    Sitting live = dyad.get().deliver(Sitting.Sent::timeUs, 7);
    live.alignment.notice(new Alignment.Silence(0, 0, 10_000, 600_000));
    live.alignment.notice(new Alignment.Silence(10_000, 10_000, 10_000, 600_000));
    List<InterPlvSummary> summaries = Plays.only(InterPlvSummary.class, live.records);
    assertThat(summaries).isEqualTo(Plays.only(InterPlvSummary.class, dyad.get().inStep().records));
    assertThat(summaries.get(0).getP().get(0)).isLessThan(0.001f);
    live.alignment.notice(new Alignment.Silence(600_000, 600_000, 10_000, 600_000));
    assertThat(live.alignment.isEmpty()).isTrue();
    assertThat(Plays.only(InterPlvSummary.class, live.records)).hasSize(1);
  }

  @Test
  void eachSetOfRecordingsHasItsOwnSummary() {
    Sitting sitting = sitting("summary: {}", "window: 4s");
    for (int fromS : new int[] {0, 30}) {
      sitting
          .with(member("a", 100, fromS, 30).open(100))
          .with(member("b", 100, fromS, 30).open(100));
    }
    assertThat(Plays.only(InterPlvSummary.class, sitting.inStep().records))
        .extracting(InterPlvSummary::getRecordings)
        .containsExactly(List.of("r0.0", "r0.0"), List.of("r30.0", "r30.0"));
  }

  private static String whyNone(String group, List<Block> ofB) {
    Sitting sitting = sitting("", group).with(member("a", 100, 0, 20).open(500));
    List<String> details =
        Plays.details(
            "no-rows", (ofB.isEmpty() ? sitting : sitting.with(ofB, false)).inStep().records);
    assertThat(details).hasSize(1);
    return details.get(0);
  }

  @Test
  void aGroupWithoutRowsSaysWhy() {
    List<Block> alongside =
        blocks(member("b", 100, 0, 20), 500, 0, List.of(new Marker(5, 0, "go")));
    assertThat(whyNone("window: 4s", List.of())).startsWith("groups: nothing came from b;");
    assertThat(whyNone("window: 4s", blocks(member("b", 100, 3600, 20), 500, 0, List.of())))
        .contains("never overlap", "b from 2026-12-11T15:40:00Z", "--align");
    assertThat(whyNone("window: 30s", alongside)).contains("shorten the window");
    assertThat(whyNone("window: 19s", alongside)).contains("no window is settled");
    assertThat(whyNone("window: markers", alongside)).contains("'length: 2s'");
    assertThat(whyNone("window: 4s", epochs("b", 10, 50))).contains("only b has epochs");
  }

  /** A tone of 10 Hz that starts anew at each marker, with this phase. */
  private static List<Block> locked(
      String subject, double fromS, int everySamples, double phaseDeg) {
    float[] values = new float[3000];
    for (int n = 0; n < values.length; n++) {
      values[n] =
          (float) (20 * Math.cos(0.2 * Math.PI * (n % everySamples) + Math.toRadians(phaseDeg)));
    }
    List<Marker> markers =
        IntStream.range(0, 5)
            .mapToObj(i -> new Marker((long) i * everySamples + 150, 100, "T" + i % 2))
            .toList();
    Block.Header header = new Block.Header(subject, "r", "p", 100, List.of("C3"));
    return List.of(
        new Block(header, 0, START_US + Math.round(fromS * S), values, markers, List.of(), true));
  }

  @Test
  void aPseudoPairsTrialsArePairedInTurnWithTheLagFromTheirMarkers() {
    String groups =
        "groups: [{name: x, subjects: [a, b], window: markers}, {name: y, subjects: [c, d]}, {name: control, pseudo-pairs: all}]";
    List<InterPlvWindow> windows =
        new Sitting(GENERAL + groups, 2)
            .with(locked("a", 0, 403, 0), false)
            .with(locked("d", 5000.017, 571, -60), false)
            .inStep()
            .windows();
    assertThat(windows)
        .extracting(InterPlvWindow::getLabel)
        .containsExactly("T0", "T1", "T0", "T1", "T0");
    assertThat(windows)
        .allSatisfy(
            window -> assertThat(window.getPhaseDiffDeg().get(0)).isCloseTo(-60, within(1f)));
  }

  private static List<Group> groups(String items) {
    return Configs.lab(GENERAL + "groups: [" + items + "]")
        .parse()
        .feature(GroupsFeature.class)
        .orElseThrow()
        .groups();
  }

  @Test
  void pseudoPairsTakeEachMemberFromAnotherGroup() {
    String real =
        "{name: x, subjects: [a, b]}, {name: y, subjects: [c, d]}, {name: z, subjects: [e, f]}";
    assertThat(groups(real + ", {name: control, pseudo-pairs: all}").subList(3, 6))
        .extracting(group -> group.name() + group.subjects())
        .containsExactly("control-x[a, d]", "control-y[c, f]", "control-z[e, b]");
    assertThatThrownBy(() -> groups(real + ", {name: control, pseudo-pairs: [x]}"))
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining("at least 2 groups");
    assertThatThrownBy(
            () ->
                groups(
                    real + ", {name: w, subjects: [c, b]}, {name: control, pseudo-pairs: [x, w]}"))
        .hasMessageContaining("no strangers");
  }
}
