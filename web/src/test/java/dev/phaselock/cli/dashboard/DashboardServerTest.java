package dev.phaselock.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.phaselock.bridge.SettingsException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;

class DashboardServerTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final String TOKEN = "0123456789abcdef";

  private final Lab lab = new Lab(System::currentTimeMillis);

  private static byte[] request(String path, String... headers) {
    return ("GET " + path + " HTTP/1.1\r\n" + String.join("\r\n", headers) + "\r\n\r\n")
        .getBytes(StandardCharsets.UTF_8);
  }

  /** Java's own client refuses to set the Host header. */
  private static String get(DashboardServer server, String path, String host, String other)
      throws IOException {
    try (Socket socket = new Socket(LOOPBACK, server.port())) {
      socket.getOutputStream().write(request(path, "Host: " + host, other, "Connection: close"));
      return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  @Test
  void withoutATokenOnlyLocalNamesAndItsOwnPagesAreAnswered() throws IOException {
    try (DashboardServer server = new DashboardServer(new Access(LOOPBACK, ""), 0, lab)) {
      assertThat(get(server, "/", "localhost:1234", "Origin: http://localhost:1234"))
          .startsWith("HTTP/1.1 200")
          .contains("Content-Security-Policy: default-src 'none'; script-src 'sha256-");
      for (String host : new String[] {"other.example", "127.0.0.1.other.example:80"}) {
        assertThat(get(server, "/api/overview", host, "Accept: */*"))
            .startsWith("HTTP/1.1 403")
            .doesNotContain("recordings");
      }
      for (String origin : new String[] {"http://other.example", "http://127.0.0.1:81", "null"}) {
        assertThat(get(server, "/api/overview", "127.0.0.1:80", "Origin: " + origin))
            .startsWith("HTTP/1.1 403");
      }
    }
  }

  @Test
  void withATokenEveryRequestButTheProbeMustShowIt() throws IOException {
    try (DashboardServer server = new DashboardServer(new Access(LOOPBACK, TOKEN), 0, lab)) {
      for (String path :
          new String[] {"/", "/?token=wrong", "/metrics", "/api/overview", "/api/group?name=a"}) {
        assertThat(get(server, path, "lab.example", "Accept: */*"))
            .startsWith("HTTP/1.1 401")
            .doesNotContain(TOKEN);
      }
      assertThat(get(server, "/?token=" + TOKEN, "lab.example", "Accept: */*"))
          .contains("HTTP/1.1 200", "HttpOnly; SameSite=Strict");
      assertThat(get(server, "/api/overview", "lab.example", "Authorization: Bearer " + TOKEN))
          .contains("\"recordings\":[]");
      assertThat(get(server, "/health", "lab.example", "Accept: */*")).startsWith("HTTP/1.1 200");
    }
  }

  @Test
  void anyOtherAddressNeedsALongToken() throws IOException {
    InetAddress everywhere = InetAddress.getByAddress(new byte[4]);
    assertThatThrownBy(() -> new Access(everywhere, ""))
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining("needs a token");
    assertThatThrownBy(() -> new Access(everywhere, "secret"))
        .hasMessageContaining("16 to 200")
        .hasMessageNotContaining("secret");
    assertThat(new Access(everywhere, TOKEN).refusal("lab.example", null, TOKEN)).isEmpty();
  }

  @Test
  void aBrowserThatStopsReadingHoldsUpNeitherTheResultsNorAnotherBrowser() throws Exception {
    for (int n = 0; n < 2000; n++) {
      add("subject " + n);
    }
    try (DashboardServer server = new DashboardServer(new Access(LOOPBACK, ""), 0, lab);
        Socket frozen = new Socket()) {
      frozen.setReceiveBufferSize(1024);
      frozen.connect(new InetSocketAddress(LOOPBACK, server.port()));
      // Some 20 MB of answers, far more than the sockets' buffers hold.
      for (int n = 0; n < 40; n++) {
        frozen.getOutputStream().write(request("/api/overview", "Host: localhost"));
      }
      assertThat(frozen.getInputStream().read()).isEqualTo('H');
      for (int n = 0; n < 10; n++) {
        add("newcomer " + n);
        assertThat(get(server, "/api/overview", "localhost", "Accept: */*"))
            .contains("newcomer " + n);
      }
    }
  }

  private void add(String subject) throws Exception {
    long nowMs = System.currentTimeMillis();
    Results.send(lab, Results.phase(subject, "r", 0, nowMs), nowMs);
  }
}
