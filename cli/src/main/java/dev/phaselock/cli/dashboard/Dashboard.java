package dev.phaselock.cli.dashboard;

import dev.phaselock.bridge.publish.KafkaSettings;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.List;
import java.util.function.Supplier;

/** A running dashboard. */
public final class Dashboard implements AutoCloseable {
  private final Access access;
  private final DashboardServer server;
  private final Follower results;
  private final Follower samples;

  Dashboard(
      Access access, int port, KafkaSettings kafka, Supplier<List<Measurement>> measurements) {
    this.access = access;
    Lab lab = new Lab(System::currentTimeMillis);
    server = new DashboardServer(access, port, lab, measurements);
    results = new Follower("dashboard-results", kafka, new ResultReading(kafka, lab));
    // A consumer of their own keeps the results flowing where samples are many, or may not be read.
    samples = new Follower("dashboard-samples", kafka, new SampleReading(kafka, lab));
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
    results.close();
    samples.close();
    server.close();
  }
}
