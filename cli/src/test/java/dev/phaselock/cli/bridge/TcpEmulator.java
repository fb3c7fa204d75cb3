package dev.phaselock.cli.bridge;

import dev.phaselock.testing.Packets;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.List;
import java.util.stream.IntStream;

/** ActiView or Recorder, with four channels at 250 Hz in blocks of five, and a marker at 252. */
final class TcpEmulator extends Emulator {
  static final int MARKED_SAMPLE = 252;

  private static final int CHANNELS = 4;
  private static final int BLOCK = 5;

  private final boolean rda;
  private final boolean lossy;
  private final ServerSocketChannel server = ServerSocketChannel.open();
  private SocketChannel client;

  TcpEmulator(boolean rda, boolean lossy) throws IOException {
    super(BLOCK / 250.0);
    this.rda = rda;
    this.lossy = lossy;
    server
        .bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
        .configureBlocking(false);
    start();
  }

  @Override
  String source() {
    return (rda ? "rda" : "biosemi") + ":127.0.0.1:" + server.socket().getLocalPort();
  }

  /** With no counter, the loss of one block leaves no trace at all. */
  @Override
  boolean drops(long number) {
    return lossy && super.drops(number) && (rda || number != at(3));
  }

  @Override
  byte[] unit(long number) {
    long first = number * BLOCK;
    if (rda) {
      double[] values =
          IntStream.range(0, BLOCK * CHANNELS)
              .mapToDouble(i -> FarEnd.toneUv((double) (first + i / CHANNELS) / 250, i % CHANNELS))
              .toArray();
      return Packets.rdaData(
          number, CHANNELS, values, number == MARKED_SAMPLE / BLOCK ? MARKED_SAMPLE % BLOCK : -1);
    }
    ByteArrayOutputStream frames = new ByteArrayOutputStream();
    for (long n = first; n < first + BLOCK; n++) {
      double seconds = n / 250.0;
      frames.writeBytes(
          Packets.bioSemi(CHANNELS, c -> FarEnd.toneUv(seconds, c), n == MARKED_SAMPLE ? 1 : 0));
    }
    return frames.toByteArray();
  }

  @Override
  OutputStream listener(long number) throws IOException {
    if (client == null && (client = server.accept()) != null) {
      client.setOption(StandardSocketOptions.TCP_NODELAY, true);
      if (rda) {
        Channels.newOutputStream(client)
            .write(Packets.rdaStart(250, List.of("Ch1", "Ch2", "Ch3", "Ch4")));
      }
    }
    return client == null ? null : Channels.newOutputStream(client);
  }

  @Override
  void disconnect() throws IOException {
    client.close();
    client = null;
  }

  @Override
  public void close() throws IOException {
    super.close();
    server.close();
  }
}
