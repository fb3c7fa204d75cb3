package dev.phaselock.cli.relay;

import dev.phaselock.bridge.InputException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.Channel;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Listens on the loopback address, and writes each message as a line to whoever is connected.
 * Nothing is kept for a program that is absent, and one that stops reading is cut off.
 */
final class SocketReceiver implements Receiver {
  private static final String HOST = "127.0.0.1";
  private static final int MOST_CLIENTS = 64;
  private static final int BUFFER_BYTES = 1 << 16;

  private final ServerSocketChannel server;
  private final Consumer<String> say;
  private final List<SocketChannel> clients = new ArrayList<>();

  SocketReceiver(int port, Consumer<String> say) {
    this.say = say;
    try {
      server = ServerSocketChannel.open(StandardProtocolFamily.INET);
      try {
        server
            .bind(
                new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port),
                MOST_CLIENTS)
            .configureBlocking(false);
      } catch (IOException e) {
        server.close();
        throw e;
      }
    } catch (IOException e) {
      throw new InputException(
          "cannot listen on %s:%d (%s); give --to another port"
              .formatted(HOST, port, e.getMessage()),
          e);
    }
  }

  int port() {
    return server.socket().getLocalPort();
  }

  @Override
  public String address() {
    return "programs that connect to " + HOST + ":" + port();
  }

  @Override
  public void send(Message message) {
    admit();
    byte[] line = (message.json() + "\n").getBytes(StandardCharsets.UTF_8);
    clients.removeIf(client -> !write(client, ByteBuffer.wrap(line)));
  }

  @Override
  public void close() {
    clients.forEach(SocketReceiver::hangUp);
    hangUp(server);
  }

  /** The system completes connections meanwhile, so whoever has connected gets the next line. */
  private void admit() {
    try {
      for (SocketChannel client = server.accept(); client != null; client = server.accept()) {
        clients.add(client);
        client.configureBlocking(false);
        client.setOption(StandardSocketOptions.TCP_NODELAY, true);
        client.setOption(StandardSocketOptions.SO_SNDBUF, BUFFER_BYTES);
        if (clients.size() > MOST_CLIENTS) {
          say.accept(
              "warning: more than "
                  + MOST_CLIENTS
                  + " programs have connected, so the first is cut off");
          hangUp(clients.remove(0));
        }
      }
    } catch (IOException e) {
      say.accept("warning: a program could not connect: " + e.getMessage());
    }
  }

  private boolean write(SocketChannel client, ByteBuffer line) {
    try {
      client.write(line);
      if (!line.hasRemaining()) {
        return true;
      }
      say.accept("warning: a program has stopped reading, and is cut off; it may connect again");
    } catch (IOException gone) {
      // A program may leave whenever it likes.
    }
    hangUp(client);
    return false;
  }

  private static void hangUp(Channel channel) {
    try {
      channel.close();
    } catch (IOException e) {
      // Nothing is left to send or to release.
    }
  }
}
