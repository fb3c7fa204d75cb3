package dev.phaselock.bridge.publish;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.phaselock.bridge.SettingsException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KafkaSettingsTest {
  @TempDir Path folder;

  private KafkaSettings with(String properties) throws IOException {
    Path file =
        Files.writeString(folder.resolve("client.properties"), properties, StandardCharsets.UTF_16);
    return new KafkaSettings("127.0.0.1:1", "eeg", file.toString(), 1, Duration.ofDays(1));
  }

  @Test
  void secretsAreReadOnlyWhenAClientIsMade() throws IOException {
    KafkaSettings settings =
        with("ssl.key.password=sésame \\\r\n  2\r\nsecurity.protocol=SSL \r\n");
    assertThat(settings.client())
        .containsEntry("ssl.key.password", "sésame 2")
        .containsEntry("bootstrap.servers", "127.0.0.1:1");
    assertThat(settings.toString()).doesNotContain("sésame");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "required username=a hunter2;",
        "hunter2;",
        "required password=\"a\"hunter2\";",
        "required password=hunter2"
      })
  void aMalformedLoginIsRefusedWithoutQuotingIt(String rest) throws IOException {
    KafkaSettings settings =
        with(
            "security.protocol=SASL_SSL\nsasl.mechanism=PLAIN\nsasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule "
                + rest);
    assertThatThrownBy(() -> Topics.createMissing(settings))
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining("client.properties: sasl.jaas.config")
        .hasMessageNotContaining("hunter2")
        .hasNoCause();
  }

  @Test
  void aMissingTruststoreIsNamed() throws IOException {
    KafkaSettings settings = with("security.protocol=SSL\nssl.truststore.location=nowhere.jks");
    assertThatThrownBy(() -> Topics.createMissing(settings))
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining("nowhere.jks");
  }

  @ParameterizedTest
  @ValueSource(strings = {"localhost", "localhost:", "a:1,", "a:99999", ""})
  void anAddressNeedsAPort(String servers) {
    assertThatThrownBy(() -> KafkaSettings.of(servers)).hasMessageContaining("give HOST:PORT");
  }
}
