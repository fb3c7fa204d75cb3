package dev.phaselock.cli.dashboard;

import dev.phaselock.bridge.SettingsException;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where the dashboard listens, and whom it answers.
 *
 * @param token empty if none is needed
 */
record Access(InetAddress address, String token) {
  private static final Pattern TOKEN = Pattern.compile("[A-Za-z0-9._~-]{16,200}");

  /** Any port, since a tunnel may change it. */
  private static final Pattern LOCAL_HOST =
      Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[(::1|(0:){7}1)])(:\\d{1,5})?");

  /** Why a request is not answered. */
  record Refusal(int status, String reason) {}

  Access {
    if (token.isEmpty() && !address.isLoopbackAddress()) {
      throw new SettingsException(
          "--dashboard-address %s lets other machines see the results, so it needs a token; set PHASELOCK_DASHBOARD_TOKEN, or give --dashboard-token"
              .formatted(address.getHostAddress()));
    }
    if (!token.isEmpty() && !TOKEN.matcher(token).matches()) {
      throw new SettingsException(
          "the dashboard's token must be 16 to 200 of A-Z, a-z, 0-9, '.', '_', '~' and '-'; 'openssl rand -hex 16' makes one");
    }
  }

  /**
   * Another site's page can reach 127.0.0.1 through the user's browser: under its own Origin, or
   * under its own Host if its name is made to resolve here. With a token, any host name will do,
   * since that site does not have the token.
   */
  Optional<Refusal> refusal(
      @Nullable String host, @Nullable String origin, @Nullable String given) {
    if (host == null || (token.isEmpty() && !LOCAL_HOST.matcher(host).matches())) {
      return Optional.of(
          new Refusal(
              403, "Open the dashboard as 127.0.0.1 or localhost, or start it with a token."));
    }
    if (origin != null
        && !origin.equalsIgnoreCase("http://" + host)
        && !origin.equalsIgnoreCase("https://" + host)) {
      return Optional.of(new Refusal(403, "Pages of other sites may not read the dashboard."));
    }
    if (!token.isEmpty() && (given == null || !MessageDigest.isEqual(bytes(given), bytes(token)))) {
      return Optional.of(
          new Refusal(401, "This dashboard needs its token. Add ?token=TOKEN to the address."));
    }
    return Optional.empty();
  }

  @Override
  public String toString() {
    return address.getHostAddress();
  }

  private static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }
}
