package dev.phaselock.cli.dashboard;

import static dev.phaselock.dsp.quality.ChannelState.ARTEFACT;
import static dev.phaselock.dsp.quality.ChannelState.BAD;
import static dev.phaselock.dsp.quality.ChannelState.GOOD;
import static dev.phaselock.dsp.quality.ChannelState.MAINS;
import static dev.phaselock.dsp.quality.ChannelState.NOISY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.phaselock.dsp.quality.ChannelState;
import dev.phaselock.jobs.output.Result;
import dev.phaselock.jobs.output.ResultTypes;
import dev.phaselock.schemas.Floats;
import dev.phaselock.schemas.MalformedRecordException;
import dev.phaselock.schemas.RecordCodec;
import dev.phaselock.schemas.Topic;
import dev.phaselock.schemas.avro.Event;
import dev.phaselock.schemas.avro.PhaseWindow;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

class LabTest {
  private static final long TODAY_MS = 1_800_000_000_000L;
  private static final long IN_2009_MS = 1_250_000_000_000L;

  private final RecordCodec codec = new RecordCodec();
  private long nowMs = TODAY_MS;
  private final Lab lab = new Lab(() -> nowMs);

  private void send(SpecificRecord record) throws MalformedRecordException {
    Results.send(lab, record, nowMs);
  }

  private void event(String recording, String kind, long sample, String channel)
      throws MalformedRecordException {
    send(Results.event("a", recording, kind, sample, channel, TODAY_MS));
  }

  /** Five windows, a second apart, each sent 1.2 s after its centre was recorded or replayed. */
  private void stream(String subject, String recording, long startMs)
      throws MalformedRecordException {
    send(Results.event(subject, recording, "clock", 0, "", startMs));
    nowMs += 1200;
    for (int second = 1; second <= 5; second++) {
      nowMs += 1000;
      send(Results.phase(subject, recording, 100L * second, startMs));
    }
  }

  private JsonNode line() {
    assertThat(lab.overview().get("recordings")).hasSize(1);
    return lab.overview().at("/recordings/0");
  }

  private String state() {
    return line().get("state").asText();
  }

  @Test
  void aLiveSubjectShowsItsDelayAndItsStrongestTone() throws Exception {
    stream("a", "r", nowMs);
    assertThat(line().get("delayS").asDouble()).isEqualTo(1.2);
    assertThat(line().get("replay").asBoolean()).isFalse();
    assertThat(line().get("tone"))
        .hasToString("{\"hz\":10.0,\"uv\":7.0,\"deg\":30.0,\"channel\":\"Oz\"}");
  }

  @Test
  void aReplayOf2009HasTheSameDelayAndIsLateOnlyWhenItFallsBehind() throws Exception {
    stream("a", "r", IN_2009_MS);
    assertThat(line().get("delayS").asDouble()).isEqualTo(1.2);
    assertThat(line().get("replay").asBoolean()).isTrue();
    assertThat(state()).isEqualTo("good");
    for (int n = 6; n <= 15; n++) {
      nowMs += 2000;
      send(Results.phase("a", "r", 100L * n, IN_2009_MS));
    }
    assertThat(line().get("delayS").asDouble()).isEqualTo(11.2);
    assertThat(state()).isEqualTo("late");
  }

  @Test
  void aLiveRecordingThatTheJobReachesLateIsNoReplay() throws Exception {
    stream("a", "20270115T075000Z", nowMs - 600_000);
    assertThat(line().get("delayS").asDouble()).isEqualTo(601.2);
    assertThat(state()).isEqualTo("late");
  }

  @Test
  void healthFollowsTheEvents() throws Exception {
    stream("a", "r", nowMs);
    event("r", "flat", 500, "Oz");
    assertThat(line().get("reason").asText()).startsWith("Oz: flat");
    event("r", "stalled", 600, "");
    event("r", "clock", 0, "");
    event("r", "recovered", 600, "Oz");
    assertThat(state()).isEqualTo("stalled");
    event("r", "recovered", 600, "");
    assertThat(state()).isEqualTo("good");
    event("r", "gap", 600, "");
    assertThat(state()).isEqualTo("gap");
    event("r", "end", 900, "");
    assertThat(state()).isEqualTo("ended");
  }

  private String stateAfter(int second, ChannelState... states) throws MalformedRecordException {
    send(Results.quality("a", second, TODAY_MS, states));
    return state();
  }

  @Test
  void healthFollowsTheLatestQuality() throws Exception {
    stream("a", "r", nowMs);
    assertThat(line().has("usable")).isFalse();
    assertThat(stateAfter(1, GOOD, BAD)).isEqualTo("good");
    assertThat(stateAfter(2, GOOD, MAINS)).isEqualTo("mains");
    assertThat(stateAfter(3, MAINS, NOISY)).isEqualTo("noisy channel");
    assertThat(line().get("reason").asText()).startsWith("Oz: noisy").contains("Cz: more mains");
    assertThat(stateAfter(4, NOISY, NOISY)).isEqualTo("no usable channel");
    assertThat(line().get("level").asText()).isEqualTo("problem");
    assertThat(stateAfter(1, GOOD, GOOD)).as("a window sent again").isEqualTo("no usable channel");
    assertThat(stateAfter(5, GOOD, GOOD)).isEqualTo("good");
    assertThat(line().get("usable").asDouble()).isCloseTo(0.6, within(1e-6));
    assertThat(line().get("delayS").asDouble()).as("that of phase").isEqualTo(1.2);
  }

  @Test
  void qualityThatIsNoLongerReportedIsForgotten() throws Exception {
    stream("a", "r", nowMs);
    assertThat(stateAfter(1, GOOD, NOISY)).isEqualTo("noisy channel");
    for (long second = 6; second < 70; second++) {
      nowMs += 1000;
      send(Results.phase("a", "r", 100 * second, TODAY_MS));
    }
    lab.tidy();
    assertThat(state()).isEqualTo("good");
    assertThat(line().has("usable")).isFalse();
  }

  @Test
  void blinksAreNoTroubleUntilTheyFillMostSeconds() throws Exception {
    stream("a", "r", nowMs);
    for (int second = 1; second <= 30; second++) {
      event("r", "artefact", 100L * second, "Cz");
      assertThat(stateAfter(second, second % 3 == 0 ? ARTEFACT : GOOD, GOOD)).isEqualTo("good");
    }
    for (int second = 31; second < 40; second++) {
      send(Results.quality("a", second, TODAY_MS, ARTEFACT, GOOD));
    }
    assertThat(state()).isEqualTo("artefacts");
  }

  @Test
  void samplesAreWantedAndKeptOnlyWhileTheirPageIsOpen() throws Exception {
    stream("a", "r", nowMs);
    lab.overview();
    lab.add(Results.samples("a"));
    assertThat(lab.watched()).isEmpty();
    assertThat(lab.subject("a", Optional.empty()).has("signal")).isFalse();
    assertThat(lab.watched()).containsExactly(new Result.Owner("a", "r"));
    lab.add(Results.samples("a"));
    assertThat(lab.subject("a", Optional.empty()).at("/signal/channels")).hasSize(2);
    nowMs += 6000;
    assertThat(lab.watched()).isEmpty();
  }

  @Test
  void theOwnerAndTheTimeAreFoundByNameWhereverTheyStand() throws Exception {
    Event event = Results.event("a", "r", "gap", 300, "Oz", TODAY_MS);
    Envelope envelope = Envelope.of(ResultTypes.EVENTS, codec.encode(event), 0, 0);
    assertThat(envelope.owner()).isEqualTo(new Result.Owner("a", "r"));
    assertThat(envelope.signalMs()).isEqualTo(TODAY_MS + 3000);
  }

  @Test
  void silenceIsAProblemUnlessKafkaIsAway() throws Exception {
    stream("a", "r", nowMs);
    lab.notices.link(DashboardStatus.Link.LOST, "gone", nowMs);
    nowMs += 20_000;
    assertThat(state()).isEqualTo("good");
    lab.notices.link(DashboardStatus.Link.CONNECTED, "", nowMs);
    assertThat(state()).isEqualTo("silent");
  }

  @Test
  void aNewRecordingReplacesAStalledOneButASecondDeviceStaysInSight() throws Exception {
    stream("a", "first", nowMs);
    event("first", "stalled", 600, "");
    stream("a", "second", nowMs);
    assertThat(line().get("recording").asText()).isEqualTo("second");
    stream("a", "third", nowMs);
    send(Results.phase("a", "second", 1100, TODAY_MS + 6200));
    event("second", "stalled", 1200, "");
    assertThat(lab.overview().findValuesAsText("state")).containsExactly("good", "stalled");
  }

  @Test
  void tenThousandRecordingsLeaveOnlyTheLatestAndTheRunningOne() throws Exception {
    stream("a", "r", nowMs);
    for (int n = 0; n < 10_000; n++) {
      send(Results.phase("s" + n, "r", 100, nowMs));
      send(Results.event("s" + n, "r", "end", 200, "", nowMs));
    }
    lab.tidy();
    assertThat(lab.overview().findValuesAsText("subject"))
        .hasSize(Lab.MAX_ENDED + 1)
        .contains("a", "s9999");
    for (int n = 0; n < 10_000; n++) {
      send(Results.phase("unended" + n, "r", 100, nowMs));
    }
    lab.tidy();
    assertThat(lab.overview().get("recordings")).hasSize(Lab.MAX_FEEDS);
  }

  @Test
  void aPageOpensWithHistoryAndShowsARepeatedRecordOnce() throws Exception {
    stream("a", "r", nowMs);
    assertThat(lab.subject("a", Optional.empty()).at("/plots/phase/1/t")).hasSize(5);
    for (long second = 4; second <= 100; second++) {
      send(Results.phase("a", "r", 100 * second, TODAY_MS));
      send(Results.phase("a", "r", 100 * second, TODAY_MS));
    }
    JsonNode traces = lab.subject("a", Optional.empty()).at("/plots/phase/1");
    assertThat(traces.get("name").asText()).isEqualTo("12 Hz");
    assertThat(traces.get("channels")).hasSize(2);
    assertThat(traces.get("t")).hasSize(31);
  }

  @Test
  void aRecordWhoseArraysDisagreeCostsOnlyItself() throws Exception {
    stream("a", "r", nowMs);
    PhaseWindow odd = Results.phase("a", "r", 600, TODAY_MS);
    odd.setLockedPhaseDeg(Floats.of(1));
    send(odd);
    assertThat(state()).isEqualTo("good");
    assertThat(lab.subject("a", Optional.empty()).at("/plots/phase/1/t")).hasSize(5);
    assertThat(lab.overview().at("/notices/unreadable").asInt()).isEqualTo(1);
  }

  @Property(seed = "8", tries = 300)
  void aDamagedRecordIsRefusedOrShownButBreaksNoPage(
      @ForAll @IntRange(max = 200) int place, @ForAll byte value) throws Exception {
    lab.forgetAll();
    stream("a", "r", nowMs);
    byte[] bytes = codec.encode(Results.phase("a", "r", 600, nowMs));
    bytes[place % bytes.length] = value;
    try {
      lab.add(Envelope.of(ResultTypes.of(Topic.PHASE), bytes, nowMs, nowMs));
    } catch (MalformedRecordException refused) {
      assertThat(refused).hasMessageContaining("PhaseWindow");
    }
    assertThat(lab.overview().findValuesAsText("subject")).contains("a");
    assertThat(lab.subject("a", Optional.of("r")).get("state").asText()).isNotEmpty();
  }
}
