package dev.phaselock.bridge.file.gdf;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.bridge.file.Read;
import dev.phaselock.schemas.Marker;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GdfFormatTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"1.25,1,0", "1.25,3,4", "2.10,1,0", "2.20,3,4", "2.51,3,4"})
  void readsEachVersionWithMixedTypesAndEvents(String version, int mode, long length) {
    Read read = Read.of(Read.write(folder.resolve("a.gdf"), GdfBuilder.bytes(version, mode)));
    assertThat(read.info().rateHz()).isEqualTo(8);
    assertThat(read.info().start()).isEqualTo("2010-01-02T12:00:00Z");
    assertThat(read.channel(0)).hasSize(12).startsWith(0, 1000).endsWith(11_000);
    assertThat(read.channel(1)).endsWith(-10, -11);
    assertThat(read.info().markers())
        .containsExactly(new Marker(2, length, "769"), new Marker(9, 0, "770"));
  }

  @Test
  void aCutTableOfEventsIsReported() {
    byte[] whole = GdfBuilder.bytes("2.10", 1);
    Read read =
        Read.of(Read.write(folder.resolve("a.gdf"), Arrays.copyOf(whole, whole.length - 1)));
    assertThat(read.markers()).isEmpty();
    assertThat(read.warnings()).contains("table of events");
  }
}
