package dev.phaselock.bridge.publish;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.SettingsException;
import java.util.Locale;
import java.util.Objects;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.jspecify.annotations.Nullable;

/** Words the failures of Kafka's clients for users, without quoting a secret. */
public final class KafkaFailures {
  private static final String NO_ADDRESS = "No resolvable bootstrap urls";

  private KafkaFailures() {}

  /** Whether waiting may cure the failure, as it does when the broker is away. */
  public static boolean isOutage(Throwable failure) {
    return find(failure, RetriableException.class) != null
        || find(failure, java.util.concurrent.TimeoutException.class) != null
        || rootMessage(failure).contains(NO_ADDRESS);
  }

  /** For a client's constructor that threw. */
  public static RuntimeException ofSetup(KafkaSettings kafka, RuntimeException failure) {
    if (failure instanceof SettingsException) {
      return failure;
    }
    if (isOutage(failure)) {
      return new InputException(
          "Kafka at " + kafka.bootstrapServers() + ": the host is unknown; check --kafka", failure);
    }
    String reason = rootMessage(failure);
    if (find(failure, ConfigException.class) == null && concernsLogin(failure)) {
      // The JAAS parser quotes the text at which it stopped, which may be the password.
      reason =
          "sasl.jaas.config is missing or malformed; it reads: org.apache.kafka.common.security"
              + ".plain.PlainLoginModule required username=\"NAME\" password=\"SECRET\";";
    } else if (failure.getCause() != null && failure.getCause().getCause() != null) {
      reason = failure.getCause().getMessage() + ": " + reason;
    }
    return new SettingsException(
        Objects.requireNonNullElse(kafka.propertiesFile(), "--kafka") + ": " + reason);
  }

  /** For a request that failed. */
  public static InputException ofRequest(KafkaSettings kafka, Throwable failure) {
    return new InputException(
        "Kafka at " + kafka.bootstrapServers() + " " + complaint(kafka, failure), failure);
  }

  private static String complaint(KafkaSettings kafka, Throwable failure) {
    String file = Objects.requireNonNullElse(kafka.propertiesFile(), "--kafka-properties");
    String reason = rootMessage(failure);
    if (find(failure, SslAuthenticationException.class) != null) {
      return "failed the TLS handshake (%s); check the truststore in %s, and the host's name"
          .formatted(reason, file);
    }
    if (find(failure, AuthenticationException.class) != null) {
      return "refused the login (%s); check the user name, password and mechanism in %s"
          .formatted(reason, file);
    }
    if (find(failure, AuthorizationException.class) != null) {
      return "denied access (%s); ask for the rights to the topics %s.*"
          .formatted(reason, kafka.topicPrefix());
    }
    if (find(failure, RecordTooLargeException.class) != null) {
      return "refused a record as too large; raise the topic's max.message.bytes, or lower"
          + " --block-samples";
    }
    if (isOutage(failure)) {
      return "cannot be reached; check that a broker runs there ('phaselock broker' starts one),"
          + " and if it needs TLS or a login, check security.protocol in "
          + file;
    }
    return "failed: " + reason;
  }

  private static boolean concernsLogin(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      for (StackTraceElement frame : cause.getStackTrace()) {
        String name = frame.getClassName().toLowerCase(Locale.ROOT);
        if (name.contains("jaas") || name.contains("login")) {
          return true;
        }
      }
    }
    return false;
  }

  private static String rootMessage(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    return Objects.requireNonNullElse(root.getMessage(), root.getClass().getSimpleName());
  }

  private static @Nullable Throwable find(Throwable failure, Class<? extends Throwable> type) {
    Throwable cause = failure;
    while (cause != null && !type.isInstance(cause)) {
      cause = cause.getCause();
    }
    return cause;
  }
}
