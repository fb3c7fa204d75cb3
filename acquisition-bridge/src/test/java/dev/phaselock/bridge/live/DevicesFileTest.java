package dev.phaselock.bridge.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.text.Yaml;
import dev.phaselock.testing.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DevicesFileTest {
  @Test
  void theExampleIsValid() {
    List<DeviceSettings> devices =
        DevicesFile.read(
            Yaml.read(Checkout.file("deploy/examples/devices.yaml")), ReadOptions.NONE, List.of());
    assertThat(devices)
        .extracting(DeviceSettings::subject)
        .containsExactly("s01", "s02", "s03", "s04");
    assertThat(devices.get(1).markers()).containsExactly("tcp:5005", "lsl:Stimuli");
    assertThat(devices.get(2).options().channels()).containsExactly("64", "Status");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {source: lsl:Muse, subject: a}                    | both record subject 'a'
          {source: lsl:Muse}                                | subject is missing
          {source: muse:1, subject: b}                      | must start with biosemi:
          {source: rda:host, subject: b}                    | give a host and a port
          {source: biosemi:h:778, subject: b}               | give --rate and --channels
          {source: cyton:COM3, subject: b, chanels: [C3]}   | did you mean 'channels'
          {source: cyton:COM3, subject: b, markers: [5005]} | give tcp:PORT
          {source: "sim:tone=x", subject: b}                | sim:tone is 'x'
          {source: "sim:", subject: b, channels: 99999}     | limit of 2048
          """)
  void aMistakeIsNamedWithItsLine(String entry, String complaint) {
    Yaml yaml = new Yaml("lab.yaml", "devices:\n  - {source: lsl:Muse, subject: a}\n  - " + entry);
    assertThatThrownBy(() -> DevicesFile.read(yaml, ReadOptions.NONE, List.of()))
        .isInstanceOf(SettingsException.class)
        .hasMessageStartingWith("lab.yaml:3: ")
        .hasMessageContaining(complaint);
  }

  @Test
  void aStrayByteInACommentSpoilsNoName(@TempDir Path folder) throws IOException {
    Path file = Files.write(folder.resolve("a.yaml"), new byte[] {'#', (byte) 0xe9, '\n'});
    Files.writeString(
        file, "devices: [{source: 'sim:', subject: Zo\u00eb}]", StandardOpenOption.APPEND);

    assertThat(DevicesFile.read(Yaml.read(file), ReadOptions.NONE, List.of()))
        .extracting(DeviceSettings::subject)
        .containsExactly("Zo\u00eb");
  }
}
