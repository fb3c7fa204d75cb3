package dev.phaselock.jobs.intake;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.jobs.locking.Plays;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Marker;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RowChecksTest {
  /** Six seconds of noise with a marker of no length, in two blocks with a restore between. */
  private static List<String> noRows(String sections) {
    Block.Header header = new Block.Header("s", "r", "p", 100, List.of("C3", "C4"));
    Random random = new Random(1);
    float[] values = new float[1200];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) (10 * random.nextGaussian());
    }
    List<Block> blocks =
        List.of(
            new Block(header, 0, 0, values, List.of(new Marker(200, 0, "go")), List.of(), false),
            new Block(header, 600, 6_000_000, new float[0], List.of(), List.of(), true));
    return Plays.details("no-rows", Plays.play("{" + sections + "}", blocks, true));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "phase: {frequencies: [10], window: 8s} | phase: no window fits | lasts 6 s; shorten",
        "comb: {frequencies: [10]} | comb: no row is settled | lower feedback",
        "analytic: {bands: [alpha, {name: slow, low: 0.5, high: 2}]} | analytic: no row of band slow is settled | wider band",
        "analytic: {bands: [alpha]}, plv: {window: 5s} | plv: no row of band alpha | lasts 6 s",
        "analytic: {bands: [alpha]}, plv: {window: markers} | plv: window is markers | 'length: 2s'",
        "channels: [C3], analytic: {bands: [alpha]}, plv: {} | plv: there is only one | channels",
        "itpc: {frequencies: [10], markers: [stop]} | itpc: none of the 1 markers (go) | names",
        "summary: {} | summary: there is nothing to summarize | add a plv"
      })
  void aSectionWithoutSettledRowsGivesItsCauseAndRemedy(
      String sections, String start, String part) {
    assertThat(noRows(sections)).singleElement().asString().startsWith(start).contains(part);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "phase: {frequencies: [10]}, itpc: {frequencies: [10]}",
        "analytic: {bands: [alpha], emit: false}, plv: {window: 1s}",
        "phase: {frequencies: [90]}"
      })
  void rowsOrAnErrorNeedNoSuchEvent(String sections) {
    assertThat(noRows(sections)).isEmpty();
  }
}
