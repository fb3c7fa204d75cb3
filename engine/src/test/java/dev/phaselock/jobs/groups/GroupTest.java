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
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Floats;
import dev.phaselock.schemas.avro.InterPlvWindow;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GroupTest {
  private static final long START_US = 1_797_000_000_000_000L;
  private static final long S = 1_000_000;
  private static final int YEAR_S = 365 * 86_400;
  private static final String WIDE = "pass: 2, stop: 3";

  private static String yaml(String band, String group) {
    return """
        max-skew: 20s
        analytic: {bands: [{name: alpha, center: 10, %s}], ensemble: 2, emit: false}
        groups: [{name: g, channels: [C3], window: 4s, hop: 1s, %s}]
        """
        .formatted(band, group);
  }

  private static Sitting trio() {
    return new Sitting(yaml(WIDE, "subjects: [a, b, c], measures: all"));
  }

  /** The shared rhythm at a phase, and 20° more on C4, in noise of the subject's own. */
  private static Simulation member(
      String subject, Timebase clock, double seconds, double phaseDeg) {
    List<Pickup> pickups =
        List.of(
            new Pickup(0, 20, Math.toRadians(phaseDeg)),
            new Pickup(1, 20, Math.toRadians(phaseDeg + 20)));
    return new Simulation(
        subject,
        "r" + clock.startUs(),
        List.of("C3", "C4"),
        clock,
        Math.round(seconds * clock.rateHz()),
        List.of(Rhythm.of(1, 10, 0.2, pickups), new Background(subject.hashCode(), 1)));
  }

  private static Simulation member(String subject, double fromS, double seconds) {
    return member(subject, new Timebase(100, START_US + Math.round(fromS * S), 0), seconds, 0);
  }

  private static List<Block> blocks(Simulation simulation, int size) {
    List<Block> blocks = new ArrayList<>();
    for (long first = 0; first < simulation.samples(); first += size) {
      blocks.add(simulation.block(first, size));
    }
    return blocks;
  }

  private static void assertLocked(Sitting sitting, int least, double lagDeg, double withinDeg) {
    List<InterPlvWindow> settled =
        sitting.windows().stream().filter(each -> !each.getSettled().contains(false)).toList();
    assertThat(settled).hasSizeGreaterThan(least);
    double worstDeg = 0;
    for (InterPlvWindow window : settled) {
      assertThat(window.getPlv().get(0)).isGreaterThan(0.98f);
      worstDeg = Math.max(worstDeg, Math.abs(window.getPhaseDiffDeg().get(0) - lagDeg));
    }
    assertThat(worstDeg).isLessThan(withinDeg);
  }

  /** The seconds at which windows with these two members start. */
  private static List<Long> starts(Sitting sitting, String one, String other) {
    return sitting.windows().stream()
        .filter(window -> window.getSubjects().containsAll(List.of(one, other)))
        .map(window -> (window.getTimeUs() - START_US) / S)
        .toList();
  }

  private static List<Long> seconds(long... fromAndTo) {
    List<Long> all = new ArrayList<>();
    for (int i = 0; i < fromAndTo.length; i += 2) {
      LongStream.rangeClosed(fromAndTo[i], fromAndTo[i + 1]).forEach(all::add);
    }
    return all;
  }

  @ParameterizedTest
  @CsvSource({"2, 3, 7", "0.3, 0.5, 7", "2, 3, 7.0137"})
  void otherRatesAndStartsGiveTheTrueLag(double pass, double stop, double laterS) {
    Sitting sitting =
        new Sitting(yaml("pass: " + pass + ", stop: " + stop, "subjects: [a, b]"))
            .with(member("a", new Timebase(250, START_US, 0), 180, 0).open(100))
            .with(
                member("b", new Timebase(512, START_US + Math.round(laterS * S), 0), 180, -60)
                    .open(333))
            .inStep();
    assertLocked(sitting, 40, -60, 2);
    assertThat(starts(sitting, "a", "b")).isEqualTo(seconds((long) Math.ceil(laterS), 176));
  }

  @Test
  void aClockThatRuns100PpmFastHoldsTheLagForAnHour() {
    assertLocked(
        new Sitting(yaml(WIDE, "subjects: [a, b]"))
            .with(member("a", new Timebase(250, START_US, 0), 3600, 0).open(250))
            .with(member("b", new Timebase(512, START_US + 7 * S, 100), 3600, -60).open(512))
            .inStep(),
        3500,
        -60,
        5);
  }

  @Test
  void anOffsetIsAddedToTheMembersTimes() {
    List<Block> stampedLate =
        blocks(member("b", 0, 40), 100).stream().map(block -> moved(block, 12_000)).toList();
    assertLocked(
        new Sitting(yaml(WIDE, "subjects: [a, b], offsets: {b: -12ms}"))
            .with(member("a", 0, 40).open(100))
            .with(stampedLate, false)
            .inStep(),
        15,
        0,
        1);
  }

  private static Block moved(Block block, long byUs) {
    return new Block(
        block.header(),
        block.firstSample(),
        block.timeUs() + byUs,
        block.samplesUv(),
        block.markers(),
        block.notices(),
        block.endOfRecording());
  }

  @Test
  void allChannelPairsRunOverTheFirstMembersChannelsFirst() {
    Sitting sitting =
        new Sitting(yaml(WIDE, "subjects: [a, b], pairs: all").replace("[C3]", "[C3, C4]"))
            .with(member("a", 0, 30).open(100))
            .with(member("b", new Timebase(128, START_US, 0), 30, 50).open(100))
            .inStep();
    assertThat(Floats.array(sitting.windows().get(12).getPhaseDiffDeg()))
        .containsExactly(new float[] {50, 70, 30, 50}, within(1f));
  }

  @Test
  void aMemberWhoIsLateLeavesAndReturnsCostsOnlyItsOwnPairs() {
    Sitting sitting =
        trio()
            .with(member("a", 0, 150).open(100))
            .with(member("b", 0, 150).open(100))
            .with(member("c", 40, 20).open(100))
            .with(member("c", 110, 40).open(100))
            .inStep();
    assertThat(starts(sitting, "a", "b")).isEqualTo(seconds(0, 146));
    assertThat(starts(sitting, "a", "c")).isEqualTo(seconds(40, 56, 110, 146));
    assertThat(sitting.events(START_US))
        .containsExactly(
            "joined a 0", "joined b 0", "absent c 0", "joined c 40", "absent c 60", "joined c 110");
  }

  @Test
  void aClockThatIsAYearAheadCostsTheOthersNothing() {
    Sitting sitting =
        trio()
            .with(member("a", YEAR_S, 60).open(100))
            .with(member("b", 0, 60).open(100))
            .with(member("c", 0, 60).open(100))
            .deliver(sent -> (sent.timeUs() - START_US) % (YEAR_S * S), 7)
            .finish();
    assertThat(starts(sitting, "b", "c")).isEqualTo(seconds(0, 56));
    assertThat(starts(sitting, "a", "b")).isEmpty();
    assertThat(sitting.events(START_US)).contains("behind b 0", "absent a 0");
  }

  @Test
  void anOldSittingMayComeAfterANewOne() {
    Sitting sitting = new Sitting(yaml(WIDE, "subjects: [a, b]"));
    for (double fromS : new double[] {0, -17 * YEAR_S, 3600, -3600, 7200, 86_400}) {
      sitting.with(member("a", fromS, 10).open(100)).with(member("b", fromS, 10).open(100));
      sitting.deliver(Sitting.Sent::timeUs, 3);
    }
    assertThat(sitting.windows()).hasSize(6 * 7);
  }

  @Test
  void aMemberBeyondMaxSkewIsAbsentAndTheBuffersStayBounded() {
    Sitting sitting =
        trio()
            .with(member("a", 0, 400).open(100))
            .with(member("b", 0, 400).open(100))
            .deliver(Sitting.Sent::timeUs, Integer.MAX_VALUE);
    // 30 s of 50 rows of two members, at 13 bytes each, and the meter.
    assertThat(sitting.alignment.save().length).isLessThan(200_000);
    sitting.with(member("c", 0, 300).open(100)).inStep();
    assertThat(starts(sitting, "a", "b")).isEqualTo(seconds(0, 396));
    assertThat(starts(sitting, "a", "c")).isEmpty();
    assertThat(sitting.events(START_US)).contains("absent c 0");
  }

  @Test
  void silenceEndsTheWaitForAMemberWhoLeftOrNeverCame() {
    Sitting left = trio().with(member("c", 0, 20).open(100));
    Sitting neverCame = trio();
    for (Sitting sitting : List.of(left, neverCame)) {
      sitting.with(member("a", 0, 30).open(100)).with(member("b", 0, 30).open(100));
      sitting.deliver(Sitting.Sent::timeUs, Integer.MAX_VALUE);
      sitting.alignment.notice(new Alignment.Silence(1_000_000, 9_000, 10_000, 600_000));
      assertThat(starts(sitting, "a", "b")).doesNotContain(26L);
      sitting.alignment.notice(new Alignment.Silence(1_000_000, 10_000, 10_000, 600_000));
    }
    assertThat(starts(left, "a", "b")).isEqualTo(seconds(0, 26));
    assertThat(starts(neverCame, "a", "b")).doesNotContain(26L);
    neverCame.alignment.notice(new Alignment.Silence(1_000_000, 600_000, 10_000, 600_000));
    assertThat(starts(neverCame, "a", "b")).isEqualTo(seconds(0, 26));
    assertThat(neverCame.alignment.isEmpty()).isTrue();
  }

  @Test
  void alignmentRecoversFromALeapOfTheClock() {
    List<Block> leaping =
        blocks(member("b", 0, 90), 100).stream()
            .map(block -> block.firstSample() < 3000 ? moved(block, 3600 * S) : block)
            .toList();
    Sitting sitting =
        new Sitting(yaml(WIDE, "subjects: [a, b]"))
            .with(member("a", 0, 90).open(100))
            .with(leaping, false)
            .deliver(sent -> (sent.timeUs() - START_US) % (3600 * S), 5)
            .finish();
    assertThat(starts(sitting, "a", "b")).isEqualTo(seconds(30, 86));
    assertLocked(sitting, 40, 0, 1);
  }

  @Test
  void twoRecordingsOfOneMemberAtOnceAreNeverSpliced() {
    Sitting sitting =
        new Sitting(yaml(WIDE, "subjects: [a, b]"))
            .with(member("a", 0, 60).open(100))
            .with(member("b", 0, 60).open(100))
            .with(member("b", new Timebase(100, START_US + 5 * S, 0), 40, 90).open(70))
            .inStep();
    // The two lie 90° apart, so a window with rows of both would lose its lock.
    assertThat(sitting.windows())
        .hasSizeGreaterThan(40)
        .allMatch(window -> window.getPlv().get(0) > 0.98)
        .extracting(InterPlvWindow::getTimeUs)
        .doesNotHaveDuplicates();
    assertThat(sitting.events(START_US))
        .filteredOn(event -> event.startsWith("overlap b"))
        .hasSize(1);
  }

  @Property(seed = "1", tries = 25)
  void noBitDependsOnArrivalWithinMaxSkewOrOnRestores(@ForAll long seed) {
    Random random = new Random(seed);
    Sitting plain = trio();
    Sitting troubled = trio();
    for (String subject : List.of("a", "b", "c")) {
      double fromS = 30 * random.nextDouble();
      for (int recording = 0; recording < 2; recording++) {
        double seconds = 35 + random.nextInt(20);
        plain.with(member(subject, fromS, seconds).open(100));
        troubled.with(blocks(member(subject, fromS, seconds), 20 + random.nextInt(80)), true);
        fromS += seconds + (random.nextBoolean() ? 0 : 70 * random.nextDouble());
      }
    }
    Map<String, Long> lateUs =
        Map.of("a", random.nextLong(19 * S), "b", random.nextBoolean() ? 19 * S : 0, "c", 0L);
    troubled.deliver(sent -> sent.timeUs() + lateUs.getOrDefault(sent.span().getSubject(), 0L), 5);
    assertThat(plain.inStep().windows()).isNotEmpty();
    assertThat(troubled.finish().bits().equals(plain.bits())).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "subjects: [a] | needs two or more",
        "subjects: [a, a] | names a twice",
        "subjects: [a, b], band: beta | must name one of analytic.bands: alpha",
        "subjects: [a, b], offsets: {c: 1ms} | is no member",
        "subjects: [a, b], offsets: {b: 1} | with its unit",
        "subjects: [a, b], measures: [icoh] | choose from ciplv, pli, wpli, coherence"
      })
  void aWrongGroupIsRefusedWithItsLine(String group, String complaint) {
    assertThatThrownBy(() -> Configs.lab(yaml(WIDE, group)).parse())
        .isInstanceOf(SettingsException.class)
        .hasMessageContainingAll("lab.yaml:3", complaint);
  }
}
