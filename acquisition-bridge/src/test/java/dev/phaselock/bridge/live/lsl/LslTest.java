package dev.phaselock.bridge.live.lsl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.jna.Pointer;
import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.file.DeviceChannels;
import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.file.Signal;
import java.util.List;
import org.junit.jupiter.api.Test;

class LslTest {
  private static final long WALL_OFFSET_US = 1_700_000_000_000_000L;

  private final SenderClock clock = new SenderClock();

  @Test
  void aMissingLibraryComesWithDirections() {
    assertThatThrownBy(() -> Liblsl.load("no-such-liblsl"))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("sccn/liblsl/releases", "PHASELOCK_LIBLSL");
  }

  @Test
  void aNewCorrectionIsEasedInUnlessTheClockHasLeapt() {
    clock.correct(5e6, WALL_OFFSET_US);
    assertThat(clock.steadyUs(1e6, 6_010_000)).isEqualTo(6e6);
    clock.correct(5e6 + 1000, WALL_OFFSET_US);
    assertThat(clock.steadyUs(1e6 + 1000, 6_011_000)).isCloseTo(6e6 + 1000, within(1.0));
    assertThat(clock.steadyUs(11e6, 16_010_000)).isEqualTo(16e6 + 1000);
    clock.correct(-95e6, WALL_OFFSET_US);
    assertThat(clock.steadyUs(112e6, 17_010_000)).isEqualTo(17e6);
  }

  @Test
  void unixTimestampsAreRecognised() {
    clock.correct(5e6, WALL_OFFSET_US);
    assertThat(clock.steadyUs(WALL_OFFSET_US + 6e6, 6_250_000)).isEqualTo(6e6);
  }

  @Test
  void sensorsWithoutAUnitAreNoEeg() {
    List<Signal> stated =
        List.of(
            new Signal("Cz", "EEG", "", 250),
            new Signal("Pz", "", "", 250),
            new Signal("X", "Position", "", 250),
            new Signal("AccX", "EEG", "", 250));

    List<Signal> read =
        new Lsl("lsl:a", ReadOptions.NONE).describe(stated, 250, line -> {}).signals();

    assertThat(DeviceChannels.choose("lsl:a", read, ReadOptions.NONE).names())
        .containsExactly("Cz", "Pz");
  }

  @Test
  void stampsOfNoKnownClockAreTimedByArrival() {
    clock.correct(5e6, WALL_OFFSET_US);
    assertThat(clock.steadyUs(9e9, 6_250_000)).isEqualTo(6.25e6);
    assertThat(clock.isTimedByArrival()).isTrue();
  }

  @Test
  void aMarkerIsSpelledAsInAnXdfFile() {
    assertThat(LslMarkers.text(List.of("trial", "", "7.0"), offer(true))).isEqualTo("trial/7.0");
    assertThat(LslMarkers.text(List.of("3.0000000", "0.50000000"), offer(false)))
        .isEqualTo("3/0.5");
  }

  private static Resolver.Offer offer(boolean text) {
    return new Resolver.Offer(Pointer.NULL, "", "", "", "", "", 2, 0, text, !text);
  }
}
