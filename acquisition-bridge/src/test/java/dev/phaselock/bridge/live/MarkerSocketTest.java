package dev.phaselock.bridge.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class MarkerSocketTest {
  private final BlockingQueue<String> heard = new LinkedBlockingQueue<>();

  private static void send(int port, String text) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.getOutputStream().write(text.getBytes(StandardCharsets.UTF_8));
    }
  }

  private String next() throws InterruptedException {
    return heard.poll(30, TimeUnit.SECONDS);
  }

  @Test
  void linesAreMarkersButRequestsAndEndlessLinesAreNot() throws Exception {
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Thread thread = new Thread(new MarkerSocket(port, cue -> heard.add(cue.text()), heard::add));
    thread.start();
    try {
      send(port, "\ufefflinks ä\r\n\r\n 7 \nlast");
      assertThat(new String[] {next(), next(), next()}).containsExactly("links ä", "7", "last");
      send(port, "POST / HTTP/1.1\r\nHost: x\r\n\r\ntrial\n");
      assertThat(next()).contains("HTTP request was refused");
      send(port, "x".repeat(5000));
      assertThat(next()).contains("more than 1000 bytes");
      send(port, "still there\n");
      assertThat(next()).isEqualTo("still there");
    } finally {
      thread.interrupt();
      thread.join();
    }
  }
}
