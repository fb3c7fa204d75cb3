package dev.phaselock.bridge.live;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.live.device.Cue;
import dev.phaselock.bridge.live.device.HostClock;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;

/** Takes lines of UTF-8 on 127.0.0.1 as markers, until its thread is interrupted. */
final class MarkerSocket implements Runnable {
  private static final int MAX_CLIENTS = 64;

  private final Selector selector;
  private final ServerSocketChannel server;
  private final Consumer<Cue> cues;
  private final Consumer<String> report;

  MarkerSocket(int port, Consumer<Cue> cues, Consumer<String> report) {
    this.cues = cues;
    this.report = report;
    try {
      server = ServerSocketChannel.open();
      try {
        server
            .bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), port))
            .configureBlocking(false);
        selector = Selector.open();
        server.register(selector, SelectionKey.OP_ACCEPT);
      } catch (IOException e) {
        server.close();
        throw e;
      }
    } catch (IOException e) {
      throw new InputException(
          "cannot listen for markers on 127.0.0.1:%d (%s); choose another port"
              .formatted(port, e.getMessage()),
          e);
    }
  }

  @Override
  public void run() {
    try (selector;
        server) {
      while (!Thread.currentThread().isInterrupted()) {
        selector.select(this::serve);
      }
      for (SelectionKey key : selector.keys()) {
        key.channel().close();
      }
    } catch (IOException e) {
      report.accept("no more markers can be taken: " + e.getMessage());
    }
  }

  private void serve(SelectionKey key) {
    long nowUs = HostClock.steadyUs();
    try {
      if (!(key.channel() instanceof SocketChannel client)) {
        accept();
      } else if (!read(client, (ByteBuffer) key.attachment(), nowUs)) {
        client.close();
      }
    } catch (IOException e) {
      report.accept("a connection failed: " + e.getMessage());
    }
  }

  private void accept() throws IOException {
    SocketChannel client = server.accept();
    if (client != null && selector.keys().size() > MAX_CLIENTS) {
      client.close();
      report.accept("more than " + MAX_CLIENTS + " programs are connected; close some");
    } else if (client != null) {
      client.configureBlocking(false);
      client.register(selector, SelectionKey.OP_READ, ByteBuffer.allocate(Cue.MAX_CHARS + 1));
    }
  }

  /** Returns whether the connection goes on. Its last line needs no line end. */
  private boolean read(SocketChannel client, ByteBuffer buffer, long nowUs) {
    boolean ended;
    try {
      ended = client.read(buffer) < 0;
    } catch (IOException e) {
      ended = true;
    }
    int from = 0;
    for (int at = 0; at < buffer.position() + (ended ? 1 : 0); at++) {
      if (at == buffer.position() || buffer.get(at) == '\n' || buffer.get(at) == '\r') {
        String line = StandardCharsets.UTF_8.decode(buffer.slice(from, at - from)).toString();
        if (!take(line.replace("\ufeff", "").strip(), nowUs)) {
          return false;
        }
        from = Math.min(at + 1, buffer.position());
      }
    }
    buffer.flip().position(from);
    if (!buffer.compact().hasRemaining()) {
      report.accept("a line has more than " + Cue.MAX_CHARS + " bytes; its connection is closed");
      return false;
    }
    return !ended;
  }

  private boolean take(String line, long nowUs) {
    // Any web page can make a browser send a request to a local port.
    if (line.matches("[A-Z]+ \\S+ HTTP/\\S+")) {
      report.accept("an HTTP request was refused; send plain lines");
      return false;
    }
    if (!line.isEmpty()) {
      cues.accept(new Cue(nowUs, line));
    }
    return true;
  }
}
