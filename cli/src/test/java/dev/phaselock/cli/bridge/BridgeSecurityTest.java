package dev.phaselock.cli.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.cli.Cli;
import dev.phaselock.cli.broker.EmbeddedBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real broker with SASL over TLS. */
class BridgeSecurityTest {
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"lab\" password=\"%s\"";
  private static final String PASSWORD = "right-secret";

  @TempDir static Path folder;
  private static String keystore;
  private static EmbeddedBroker broker;

  @BeforeAll
  static void startBroker() throws Exception {
    keystore = folder.resolve("broker.p12").toString();
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    Process making =
        new ProcessBuilder(
                keytool,
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=broker",
                "-ext",
                "san=ip:127.0.0.1",
                "-keystore",
                keystore,
                "-storepass",
                "store-secret")
            .start();
    assertThat(making.waitFor()).isZero();
    Map<String, String> settings = new HashMap<>();
    settings.put("listener.security.protocol.map", "CLIENTS:SASL_SSL,CONTROLLER:PLAINTEXT");
    settings.put("sasl.enabled.mechanisms", "PLAIN");
    settings.put("sasl.mechanism.inter.broker.protocol", "PLAIN");
    settings.put(
        "listener.name.clients.plain.sasl.jaas.config",
        LOGIN.formatted(PASSWORD) + " user_lab=\"" + PASSWORD + "\";");
    for (String store : new String[] {"keystore", "truststore"}) {
      settings.put("ssl." + store + ".location", keystore);
      settings.put("ssl." + store + ".password", "store-secret");
    }
    broker = new EmbeddedBroker(folder.resolve("kafka"), 0, settings);
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  private static Cli publish(String password, boolean trusting) throws IOException {
    String properties =
        "security.protocol=SASL_SSL\nsasl.mechanism=PLAIN\nsasl.jaas.config="
            + LOGIN.formatted(password)
            + ";\n"
            + (trusting
                ? "ssl.truststore.password=store-secret\nssl.truststore.location="
                    + keystore.replace('\\', '/')
                : "");
    Path file = Files.writeString(folder.resolve("client.properties"), properties);
    Path spool = Files.createTempDirectory(folder, "spool");
    return Cli.run(
        "bridge",
        "sim:",
        "--seconds",
        1,
        "--speed",
        "max",
        "--spool",
        spool,
        "--kafka",
        broker.address(),
        "--kafka-properties",
        file);
  }

  private static void assertRefused(Cli bridge, String complaint) {
    assertThat(bridge.status()).isEqualTo(1);
    assertThat(bridge.err())
        .containsOnlyOnce("phaselock: ")
        .contains(complaint)
        .doesNotContain("secret");
  }

  @Test
  void theRightPasswordIsAdmitted() throws IOException {
    assertThat(publish(PASSWORD, true).succeeded().err()).contains("250 samples");
  }

  @Test
  void aWrongPasswordOrAnUnknownCertificateGivesOneMessage() throws IOException {
    assertRefused(publish("wrong-secret", true), "refused the login");
    assertRefused(publish(PASSWORD, false), "failed the TLS handshake");
  }

  @Tag("slow")
  @Test
  void anAbsentBrokerOrAClientWithoutTlsGivesOneMessageWithinThirtySeconds() throws IOException {
    Path file = Files.writeString(folder.resolve("one.csv"), "Cz\n1\n2\n");
    for (String address : new String[] {"127.0.0.1:" + FarEnd.freePort(), broker.address()}) {
      long startNs = System.nanoTime();
      assertRefused(
          Cli.run("bridge", file, "--rate", 100, "--units", "uV", "--kafka", address),
          "security.protocol");
      assertThat(Duration.ofNanos(System.nanoTime() - startNs)).isLessThan(Duration.ofSeconds(30));
    }
  }
}
