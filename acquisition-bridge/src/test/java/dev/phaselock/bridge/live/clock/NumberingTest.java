package dev.phaselock.bridge.live.clock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.bridge.live.device.Chunk;
import dev.phaselock.bridge.live.device.Description.Counter;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Faults of timing, played in virtual time. Each chunk's value is the true index of its start. */
class NumberingTest {
  private static final Counter CYTON = Counter.wrappingAfter(256);
  private static final double START_US = 7e12;

  private static final class Bench implements Numbering.Listener {
    final Numbering numbering;
    final Counter counter;
    final Random random;
    final List<Long> errors = new ArrayList<>();
    final List<String> events = new ArrayList<>();
    double trueRateHz;
    int chunkSamples;
    double delayUs = 3000;
    double stampJitterUs;
    double stampShiftUs;
    double burstUs;
    double leftUs;
    double notBeforeUs;
    long sample;
    long position;
    boolean counted;
    long sent;

    Bench(double rateHz, Counter counter, int chunkSamples, long seed) {
      this.trueRateHz = rateHz;
      this.counter = counter;
      this.chunkSamples = chunkSamples;
      random = new Random(seed);
      numbering = new Numbering(rateHz, counter, this);
    }

    double timeUs(long index) {
      return START_US + index * 1e6 / trueRateHz;
    }

    Bench send(double seconds) {
      for (long end = sample + Math.round(seconds * trueRateHz);
          sample < end;
          sample += chunkSamples) {
        double measuredUs = timeUs(sample + chunkSamples - 1);
        double leavesUs =
            burstUs == 0
                ? measuredUs
                : Math.ceil((measuredUs - START_US) / burstUs) * burstUs + START_US;
        if (leavesUs != leftUs) {
          notBeforeUs = Math.max(notBeforeUs, leavesUs - delayUs * Math.log(random.nextDouble()));
        }
        leftUs = leavesUs;
        double stampUs =
            counter.stamped()
                ? measuredUs + stampShiftUs + stampJitterUs * random.nextGaussian()
                : notBeforeUs;
        numbering.accept(
            new Chunk(
                position,
                counted,
                chunkSamples,
                new float[] {(float) sample},
                (long) notBeforeUs,
                (long) stampUs,
                List.of(),
                0));
        position += chunkSamples;
        counted = true;
        sent++;
      }
      return this;
    }

    Bench lose(long samples) {
      sample += samples;
      position += samples % counter.lapSamples();
      return this;
    }

    Bench stall(double seconds) {
      notBeforeUs = timeUs(sample) + seconds * 1e6;
      return this;
    }

    Bench reconnect(boolean counterRunsOn) {
      numbering.disconnected();
      counted = counterRunsOn;
      position = counterRunsOn ? position : 0;
      return this;
    }

    void assertEveryIndexIsTrue() {
      numbering.disconnected();
      assertThat(errors).hasSize((int) sent).containsOnly(0L);
    }

    @Override
    public void samples(long firstSample, Chunk chunk) {
      errors.add(firstSample - (long) chunk.values()[0]);
    }

    @Override
    public void lost(long firstSample, long count, boolean exact) {
      events.add((exact ? "lost " : "about ") + count);
    }

    @Override
    public void leapt(long at, double byUs) {
      events.add("leap " + Math.round(byUs / 1e5) / 10.0);
    }
  }

  @Property(seed = "1", tries = 60)
  void wholeLapsOfAOneByteCounterAreFoundFromElapsedTime(
      @ForAll long seed,
      @ForAll @IntRange(max = 6) int laps,
      @ForAll @IntRange(max = 255) int rest,
      @ForAll boolean bursts) {
    Bench bench = new Bench(250, CYTON, 1, seed);
    bench.trueRateHz = 250.02;
    bench.burstUs = bursts ? 500_000 : 0;
    int lost = Math.max(1, 256 * laps + rest);
    bench.send(6).lose(lost).send(4).assertEveryIndexIsTrue();
    assertThat(bench.events).containsExactly("lost " + lost);
  }

  @Property(seed = "2", tries = 40)
  void aStallThatCatchesUpLosesNothing(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 90) int tenths, @ForAll boolean cyton) {
    Bench bench = new Bench(250, cyton ? CYTON : Counter.NONE, 2, seed);
    bench.send(5).stall(tenths / 10.0).send(12).assertEveryIndexIsTrue();
    assertThat(bench.events).isEmpty();
    assertThat(bench.numbering.timeUs(bench.sample))
        .isCloseTo(bench.timeUs(bench.sample), within(1500.0));
  }

  @Example
  void aBufferThatOverflowsInAStallLosesItsNewestSamples() {
    Bench bench = new Bench(250, CYTON, 1, 1);
    bench.send(5).stall(3).send(0.496).lose(626).send(4).assertEveryIndexIsTrue();
  }

  @Example
  void twoLossesWithinOneProbationAreBothCounted() {
    new Bench(250, CYTON, 1, 1)
        .send(5)
        .lose(512)
        .send(0.3)
        .lose(300)
        .send(12)
        .assertEveryIndexIsTrue();
    new Bench(500, Counter.TIMESTAMPS, 5, 1)
        .send(0.2)
        .lose(1)
        .send(5)
        .lose(3)
        .send(0.05)
        .lose(40)
        .send(2)
        .assertEveryIndexIsTrue();
  }

  @Example
  void chunksInStepPassAtOnce() {
    Bench bench = new Bench(250, CYTON, 1, 1).send(2).lose(3).send(0.004);
    assertThat(bench.errors).hasSize((int) bench.sent);
  }

  @Example
  void halfSecondBurstsDoNotMoveSampleTime() {
    Bench bench = new Bench(250, Counter.NONE, 5, 1);
    bench.burstUs = 500_000;
    bench.send(60).assertEveryIndexIsTrue();
    assertThat(bench.events).isEmpty();
    // The last sample of a burst has waited one period.
    assertThat(bench.numbering.timeUs(14_001))
        .isCloseTo(bench.timeUs(14_001) + 4000, within(1000.0));
  }

  @Property(seed = "3", tries = 4)
  void markersStayOnTheirSamplesAtATrueRateOf1000point012(
      @ForAll long seed, @ForAll boolean stamped) {
    Bench bench = new Bench(1000, stamped ? Counter.TIMESTAMPS : Counter.NONE, 20, seed);
    bench.trueRateHz = 1000.012;
    bench.stampJitterUs = 1000;
    for (int minute = 0; minute < 30; minute++) {
      long marked = bench.send(60).sample - 100;
      assertThat(bench.numbering.sampleAt((long) bench.timeUs(marked))).isEqualTo(marked);
    }
    bench.assertEveryIndexIsTrue();
    assertThat(bench.events).isEmpty();
    assertThat(bench.numbering.measuredRateHz()).isCloseTo(1000.012, within(0.002));
  }

  @Property(seed = "4", tries = 30)
  void whenTheSendersClockLeapsIndicesAndTimeGoOn(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 36_000) int tenths,
      @ForAll boolean back) {
    Bench bench = new Bench(500, Counter.TIMESTAMPS, 10, seed);
    bench.stampJitterUs = 300;
    bench.send(5).stampShiftUs = (back ? -1e5 : 1e5) * tenths;
    bench.send(5).assertEveryIndexIsTrue();
    assertThat(bench.events).containsExactly("leap " + (back ? -tenths : tenths) / 10.0);
    assertThat(bench.numbering.timeUs(bench.sample))
        .isCloseTo(bench.timeUs(bench.sample), within(1000.0));
  }

  @Property(seed = "5", tries = 40)
  void goodTimestampsShowTheExactLoss(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 2000) int lost) {
    Bench bench = new Bench(250, Counter.TIMESTAMPS, 5, seed);
    bench.stampJitterUs = 200;
    bench.send(5).lose(lost).send(3).assertEveryIndexIsTrue();
    assertThat(bench.events).containsExactly("lost " + lost);
  }

  @Property(seed = "6", tries = 10)
  void roughTimestampsInventNoLoss(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 20) int jitterMs) {
    Bench bench = new Bench(256, Counter.TIMESTAMPS, 12, seed);
    bench.stampJitterUs = 1000.0 * jitterMs;
    bench.send(300).assertEveryIndexIsTrue();
    assertThat(bench.events).isEmpty();
  }

  @Property(seed = "7", tries = 40)
  void aReconnectWithoutACounterIsEstimatedAndSaysSo(
      @ForAll long seed,
      @ForAll @IntRange(min = 10, max = 5000) int lost,
      @ForAll boolean stamped) {
    Bench bench = new Bench(512, stamped ? Counter.TIMESTAMPS : Counter.NONE, 8, seed);
    bench.trueRateHz = 512.02;
    bench.send(60).lose(lost).reconnect(false).send(3).assertEveryIndexIsTrue();
    assertThat(bench.events).containsExactly("about " + lost);
  }

  @Example
  void aCounterThatRanOnThroughAReconnectIsExact() {
    for (Counter counter : List.of(CYTON, Counter.ENDLESS)) {
      Bench bench = new Bench(250, counter, 5, 1);
      bench.send(5).lose(1000).reconnect(true).send(3).assertEveryIndexIsTrue();
      assertThat(bench.events).containsExactly("lost 1000");
    }
  }

  @Example
  void aCounterThatSkipsMoreThanTimeAllowsIsNotBelieved() {
    Bench bench = new Bench(250, Counter.ENDLESS, 5, 1).send(5);
    bench.position += 1_000_000;
    bench.send(3).assertEveryIndexIsTrue();
  }

  @Example
  void aDeviceThatIsSlowOrFastInventsNoLoss() {
    for (double trueRateHz : new double[] {125, 240, 260, 25_000}) {
      Bench bench = new Bench(250, Counter.NONE, 5, 1);
      bench.trueRateHz = trueRateHz;
      bench.send(trueRateHz > 1000 ? 5 : 60).assertEveryIndexIsTrue();
      assertThat(bench.events).isEmpty();
      assertThat(bench.numbering.measuredRateHz()).isCloseTo(trueRateHz, within(trueRateHz / 100));
    }
  }

  @Property(seed = "14", tries = 20)
  void museLslsStampsOverstateALossByTwoPackets(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 40) int packets) {
    Bench bench = new Bench(256, Counter.TIMESTAMPS, 12, seed).send(10).lose(12L * packets);
    bench.stampShiftUs += 24 * 1e6 / 256;
    bench.send(10).assertEveryIndexIsTrue();
    assertThat(bench.events).startsWith("lost " + 12 * packets);
  }
}
