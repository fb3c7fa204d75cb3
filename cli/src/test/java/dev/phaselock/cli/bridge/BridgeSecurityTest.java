package dev.phaselock.cli.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.cli.Child;
import dev.phaselock.cli.Cli;
import dev.phaselock.cli.broker.SecureBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real broker with SASL over TLS. */
class BridgeSecurityTest {
  @TempDir static Path folder;
  private static SecureBroker broker;

  @BeforeAll
  static void startBroker() throws Exception {
    broker = new SecureBroker(folder);
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  private static Cli publish(String password, boolean trusting) throws IOException {
    Path file = broker.client(password, trusting);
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
        .doesNotContain(SecureBroker.MARK);
  }

  @Test
  void theRightPasswordIsAdmitted() throws IOException {
    assertThat(publish(SecureBroker.PASSWORD, true).succeeded().err()).contains("250 samples");
  }

  @Test
  void aWrongPasswordOrAnUnknownCertificateGivesOneMessage() throws IOException {
    assertRefused(publish("wrong-" + SecureBroker.MARK, true), "refused the login");
    assertRefused(publish(SecureBroker.PASSWORD, false), "failed the TLS handshake");
  }

  @Tag("slow")
  @Test
  void anAbsentBrokerOrAClientWithoutTlsGivesOneMessageWithinThirtySeconds() throws IOException {
    Path file = Files.writeString(folder.resolve("one.csv"), "Cz\n1\n2\n");
    for (String address : new String[] {"127.0.0.1:" + Child.freePort(), broker.address()}) {
      long startNs = System.nanoTime();
      assertRefused(
          Cli.run("bridge", file, "--rate", 100, "--units", "uV", "--kafka", address),
          "security.protocol");
      assertThat(Duration.ofNanos(System.nanoTime() - startNs)).isLessThan(Duration.ofSeconds(30));
    }
  }
}
