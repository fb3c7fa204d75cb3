package dev.phaselock.jobs.locking;

import static dev.phaselock.jobs.locking.Plays.bits;
import static dev.phaselock.jobs.locking.Plays.epoched;
import static dev.phaselock.jobs.locking.Plays.noise;
import static dev.phaselock.jobs.locking.Plays.only;
import static dev.phaselock.jobs.locking.Plays.play;
import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.avro.PlvWindow;
import dev.phaselock.testing.Script;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where windows lie in epoched files, and after markers of no length. */
class PlvWindowsTest {
  private static final String ALPHA = "analytic: {bands: [alpha], ensemble: 2, emit: false}\n";
  private static final Script NOISE = Script.of(noise(1, 3000), noise(2, 3000));

  private static List<String> windows(List<SpecificRecord> records) {
    return only(PlvWindow.class, records).stream()
        .map(window -> window.getLabel() + " " + window.getStartSample() + "+" + window.getLength())
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{} | go 0+151, go 251+151",
        "{window: 2s} | go 0+151, go 251+151",
        "{window: markers} | go 0+151, go 251+151",
        "{window: 1s, hop: 500ms} | go 0+100, go 50+100, go 251+100, go 301+100",
        "{window: markers, length: 1s} | go 50+100, go 301+100"
      })
  void everyEpochHasItsWindowsAndTheyAreNotSettled(String section, String expected) {
    List<Marker> markers = List.of(new Marker(50, 0, "go"), new Marker(301, 0, "go"));
    String yaml = ALPHA + "plv: " + section;
    List<SpecificRecord> records = play(yaml, epoched(NOISE, 2, 151, 50, 200, markers), false);
    assertThat(String.join(", ", windows(records))).isEqualTo(expected);
    assertThat(only(PlvWindow.class, records))
        .allSatisfy(window -> assertThat(window.getSettled()).containsOnly(false));
    assertThat(bits(play(yaml, epoched(NOISE, 2, 151, 50, 7, markers), true)))
        .isEqualTo(bits(records));
  }

  @Test
  void aLengthGivesMarkersOfNoneTheirWindows() {
    List<SpecificRecord> records =
        play(
            ALPHA + "plv: {window: markers, length: 2s, markers: [cue]}",
            NOISE,
            3000,
            new Marker(500, 0, "cue"),
            new Marker(600, 0, "press"),
            new Marker(900, 1, "cue"));
    assertThat(windows(records)).containsExactly("cue 500+200", "cue 900+200");
  }
}
