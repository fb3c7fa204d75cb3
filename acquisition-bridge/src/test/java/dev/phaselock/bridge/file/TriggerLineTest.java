package dev.phaselock.bridge.file;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.schemas.Marker;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TriggerLineTest {
  /** Stretches are written as code x samples, at 100 Hz. */
  private static String markers(String stretches, Long mask) {
    List<Marker> markers = new ArrayList<>();
    TriggerLine line = new TriggerLine(100, mask, markers::add);
    long sample = 0;
    for (String stretch : stretches.split(" ", -1)) {
      String[] parts = stretch.split("x", -1);
      for (int n = 0; n < Integer.parseInt(parts[1]); n++) {
        line.accept(sample++, Double.parseDouble(parts[0]));
      }
    }
    line.flush();
    return markers.stream()
        .map(each -> each.sample() + ":" + each.text())
        .collect(Collectors.joining(" "));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, -1, 1, 7, 255, 254, 4096, 65280, 65535, -32768, 12345})
  void aLineMayRestAtAnyValue(int rest) {
    assertThat(markers("Rx30 2x3 Rx167 3x1 2x50 Rx49 2x1 Rx10".replace("R", "" + rest), null))
        .isEqualTo("30:2 200:3 201:2 300:2");
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a short pulse at the start      | 5x3 0x200 5x3 0x9                  | 0:5 203:5
          a code that stands at the start | 5x150 0x200 5x3 0x9                | 350:5
          from state to state             | 1x300 2x300 1x300 2x300            | 300:2 600:1 900:2
          a response on a held code       | 0x200 10x300 11x5 10x100 0x9       | 200:10 500:11
          a cue between two equal trials  | 0x200 4x400 99x50 4x400 0x9        | 200:4 600:99 650:4
          one label twice                 | 0x200 4x300 0x1 4x300 0x9          | 200:4 501:4
          long codes over an idle port    | -1x150 3x500 -1x100 3x500 -1x9     | 150:3 750:3
          a port that is then cleared     | 255x150 0x200 255x3 0x9            | 350:255
          a port that is plugged in late  | 0x150 65280x200 65281x3 65280x9    | 350:65281
          active when low                 | 1x200 0x10 1x200 0x10 1x9          | 200:0 410:0
          minus one as a code             | 0x150 -1x3 0x50 1x3 0x9            | 150:-1 203:1
          a whole code scaled to 16 bits  | 0.01x150 2.99x3 NaNx5 0.5x2        | 150:3 158:0.5
          """)
  void stepsBecomeMarkers(String what, String stretches, String expected) {
    assertThat(markers(stretches, null)).as(what).isEqualTo(expected);
  }

  @Test
  void aMaskLeavesLinesOut() {
    assertThat(markers("256x150 512x20 515x3 259x3 256x9", 255L)).isEqualTo("170:3");
    assertThat(markers("-1x150 255x3 -1x9", 255L)).isEqualTo("150:255");
  }
}
