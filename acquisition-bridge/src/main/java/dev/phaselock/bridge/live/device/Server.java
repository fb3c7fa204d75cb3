package dev.phaselock.bridge.live.device;

import dev.phaselock.bridge.SettingsException;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The address of a recording program's TCP server. */
public record Server(String host, int port) {
  private static final Pattern ADDRESS = Pattern.compile("[a-z]+:(\\S+):(\\d{1,5})");
  private static final int CONNECT_MS = 3000;

  /** Reads a source such as {@code rda:HOST:PORT}. */
  public static Server of(String source, String example) {
    Matcher match = ADDRESS.matcher(source);
    int port = match.matches() ? Integer.parseInt(match.group(2)) : 0;
    if (port < 1 || port > 0xFFFF) {
      throw new SettingsException(source + ": give a host and a port, such as " + example);
    }
    return new Server(match.group(1), port);
  }

  /** {@code advice} ends the message of a failure. */
  public Port connect(String advice) throws IOException {
    Socket socket = new Socket();
    try {
      socket.connect(new InetSocketAddress(host, port), CONNECT_MS);
      socket.setSoTimeout(Link.POLL_MS);
      return new SocketPort(socket);
    } catch (IOException e) {
      socket.close();
      String reason = e instanceof UnknownHostException ? "the host is unknown" : e.getMessage();
      throw new IOException("cannot connect (" + reason + "); " + advice, e);
    }
  }

  private record SocketPort(Socket socket) implements Port {
    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      try {
        int count = socket.getInputStream().read(into, offset, length);
        if (count < 0) {
          throw new EOFException("the server closed the connection");
        }
        return count;
      } catch (SocketTimeoutException e) {
        return 0;
      }
    }

    @Override
    public void close() {
      try {
        socket.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
