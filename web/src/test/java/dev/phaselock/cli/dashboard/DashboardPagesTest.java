package dev.phaselock.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.dsp.quality.ChannelState;
import dev.phaselock.testing.Browser;
import java.net.InetAddress;
import org.junit.jupiter.api.Test;

/** The dashboard as Chromium shows it, with records that are handed to the lab directly. */
class DashboardPagesTest {
  private static final String TOKEN = "0123456789abcdef";
  private static final Access ACCESS = new Access(InetAddress.getLoopbackAddress(), TOKEN);

  @Test
  void theOneTroubledSubjectAmongFiveHundredComesFirst() throws Exception {
    long nowMs = System.currentTimeMillis();
    Lab lab = new Lab(() -> nowMs);
    for (int n = 1; n <= 500; n++) {
      Results.send(lab, Results.phase("s" + n, "r", 0, nowMs), nowMs);
    }
    try (Browser browser = new Browser();
        DashboardServer server = new DashboardServer(ACCESS, 0, lab)) {
      browser.open("http://127.0.0.1:" + server.port() + "/?token=" + TOKEN);
      browser.await(".tiles", "500");
      assertThat(browser.count("tbody tr")).isEqualTo(500);
      Results.send(lab, Results.event("s321", "r", "flat", 0, "Oz", nowMs), nowMs);
      browser.await("tbody tr:first-child", text -> text.matches("(?s)s321.*bad channel.*Oz.*"));
      assertThat(browser.text("tbody tr:nth-child(3) a")).isEqualTo("s2");
      browser.assertSound();
    }
  }

  @Test
  void aSubjectsPageShowsItsTracesItsSpectrumAndItsNoisyChannel() throws Exception {
    long nowMs = System.currentTimeMillis();
    Lab lab = new Lab(() -> nowMs);
    for (int second = 0; second < 10; second++) {
      Results.send(lab, Results.phase("a", "r", 100L * second, nowMs), nowMs);
      ChannelState oz = second < 5 ? ChannelState.GOOD : ChannelState.NOISY;
      Results.send(lab, Results.quality("a", second, nowMs, ChannelState.GOOD, oz), nowMs);
    }
    try (Browser browser = new Browser();
        DashboardServer server = new DashboardServer(ACCESS, 0, lab)) {
      browser.open("http://127.0.0.1:" + server.port() + "/?token=" + TOKEN + "#subject=a");
      browser.await(".signal", "Waiting for samples");
      lab.add(Results.samples("a"));
      browser.await(".signal", "The clearest peak is at 10 Hz");
      assertThat(browser.text(".signal .note")).contains("Oz: beyond the scale");
      assertThat(browser.text(".banner")).contains("Oz: noisy");
      assertThat(browser.text(".scroll tbody tr:first-child"))
          .containsPattern("Oz\\s+noisy\\s+50%\\s+340");
      String map = "Quality of every channel over time";
      assertThat(browser.point(map, 0.3, 0.5)).matches("Oz at 2 s: good");
      assertThat(browser.point(map, 0.85, 0.5)).matches("Oz at 8 s: noisy");
      browser.choose("Oz");
      browser.await(".signal", "The clearest peak is at 21 Hz");
      lab.notices.samplesFailure("not authorized");
      browser.await(".signal", "The samples cannot be read: not authorized");
      browser.assertSound();
    }
  }
}
