package dev.phaselock.cli.broker;

import dev.phaselock.cli.Child;
import dev.phaselock.cli.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** A real broker with SASL over TLS. Each of its passwords has {@link #MARK} in it. */
public final class SecureBroker implements AutoCloseable {
  public static final String MARK = "sesame";
  public static final String PASSWORD = "right-" + MARK;

  private static final String STORE_PASSWORD = "store-" + MARK;
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"lab\" password=\"%s\"";

  private final Path folder;
  private final String keystore;
  private final EmbeddedBroker broker;

  public SecureBroker(Path folder) throws IOException, InterruptedException {
    this.folder = folder;
    keystore = folder.resolve("broker.p12").toString().replace('\\', '/');
    Programs.output(
        Child.jdkTool("keytool"),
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
        STORE_PASSWORD);
    Map<String, String> settings = new HashMap<>();
    settings.put("listener.security.protocol.map", "CLIENTS:SASL_SSL,CONTROLLER:PLAINTEXT");
    settings.put("sasl.enabled.mechanisms", "PLAIN");
    settings.put("sasl.mechanism.inter.broker.protocol", "PLAIN");
    settings.put(
        "listener.name.clients.plain.sasl.jaas.config",
        LOGIN.formatted(PASSWORD) + " user_lab=\"" + PASSWORD + "\";");
    for (String store : new String[] {"keystore", "truststore"}) {
      settings.put("ssl." + store + ".location", keystore);
      settings.put("ssl." + store + ".password", STORE_PASSWORD);
    }
    broker = new EmbeddedBroker(folder.resolve("kafka"), 0, settings);
  }

  public String address() {
    return broker.address();
  }

  /** Writes a client's properties, with or without trust in the broker's certificate. */
  public Path client(String password, boolean trusting) throws IOException {
    String trust =
        "ssl.truststore.password=" + STORE_PASSWORD + "\nssl.truststore.location=" + keystore;
    return Files.writeString(
        Files.createTempFile(folder, "client", ".properties"),
        "security.protocol=SASL_SSL\nsasl.mechanism=PLAIN\nsasl.jaas.config=%s;\n%s"
            .formatted(LOGIN.formatted(password), trusting ? trust : ""));
  }

  @Override
  public void close() {
    broker.close();
  }
}
