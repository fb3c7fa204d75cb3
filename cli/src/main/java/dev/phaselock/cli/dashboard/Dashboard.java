package dev.phaselock.cli.dashboard;

import dev.phaselock.bridge.publish.KafkaSettings;
import java.net.Inet6Address;
import java.net.InetAddress;

/** A running dashboard. */
public final class Dashboard implements AutoCloseable {
  private final Access access;
  private final DashboardServer server;
  private final TopicFollower tail;

  Dashboard(Access access, int port, KafkaSettings kafka) {
    this.access = access;
    Lab lab = new Lab(System::currentTimeMillis);
    server = new DashboardServer(access, port, lab);
    tail = new TopicFollower(kafka, lab);
  }

  /** The address to open on this machine. It never holds the token, since it is printed. */
  String url() {
    InetAddress address = access.address();
    String host = address.isAnyLocalAddress() ? "127.0.0.1" : address.getHostAddress();
    boolean bracketed = address instanceof Inet6Address && !address.isAnyLocalAddress();
    return "http://" + (bracketed ? "[" + host + "]" : host) + ":" + server.port() + "/";
  }

  /** A sentence that tells the user where to look. */
  public String announcement() {
    return "The dashboard is at " + url() + (access.token().isEmpty() ? "" : "?token=YOUR-TOKEN");
  }

  @Override
  public void close() {
    tail.close();
    server.close();
  }
}
