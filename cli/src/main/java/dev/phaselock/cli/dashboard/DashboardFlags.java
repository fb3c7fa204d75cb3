package dev.phaselock.cli.dashboard;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.bridge.text.Setting;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the dashboard listens, as a picocli mixin. It loads no web server until it starts one. */
public final class DashboardFlags {
  private static final int USUAL_PORT = 8080;
  private static final String LOOPBACK = "127.0.0.1";
  private static final String TOKEN_VARIABLE = "PHASELOCK_DASHBOARD_TOKEN";

  @Option(
      names = "--dashboard-port",
      paramLabel = "N",
      description = "The dashboard's port; 0 takes a free one (default: 8080, if it is free).")
  private @Nullable String port;

  @Option(
      names = "--dashboard-address",
      paramLabel = "IP",
      description = "Where it listens (default: " + LOOPBACK + "). Any other needs a token.")
  private @Nullable String address;

  @Option(
      names = "--dashboard-token",
      paramLabel = "TOKEN",
      description = "What a browser must show. " + TOKEN_VARIABLE + " keeps it out of ps.")
  private @Nullable String token;

  /** Whether any of the flags was typed. */
  public boolean areGiven() {
    return port != null || address != null || token != null;
  }

  /** Refuses wrong flags, so that a command can do so before it starts anything slow. */
  public void check() {
    port(access());
  }

  /** Starts the dashboard, which waits by itself for the broker and its topics. */
  public Dashboard start(KafkaSettings kafka) {
    return start(kafka, List::of);
  }

  /** The same, with a job's figures in {@code /metrics}. */
  public Dashboard start(KafkaSettings kafka, Supplier<List<Measurement>> measurements) {
    Access access = access();
    return new Dashboard(access, port(access), kafka, measurements);
  }

  private Access access() {
    String given = token != null ? token : System.getenv(TOKEN_VARIABLE);
    try {
      return new Access(
          InetAddress.getByName(Objects.requireNonNullElse(address, LOOPBACK)),
          Objects.requireNonNullElse(given, ""));
    } catch (UnknownHostException e) {
      throw new SettingsException(
          "--dashboard-address is '" + address + "'; give one of this machine's IP addresses");
    }
  }

  private int port(Access access) {
    int wanted = Setting.ofFlag("--dashboard-port", port).or(USUAL_PORT, n -> n.integer(0, 0xFFFF));
    try {
      new ServerSocket(wanted, 1, access.address()).close();
      return wanted;
    } catch (IOException e) {
      if (port == null && access.address().isLoopbackAddress()) {
        return 0;
      }
      throw new InputException(
          "the dashboard cannot listen on %s port %d (%s); choose another with --dashboard-port or --dashboard-address"
              .formatted(access, wanted, e.getMessage()),
          e);
    }
  }
}
