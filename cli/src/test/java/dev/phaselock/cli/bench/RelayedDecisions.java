package dev.phaselock.cli.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.cli.Child;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs a relay as a process of its own, and notes when each decision comes out of its socket. */
final class RelayedDecisions implements AutoCloseable {
  private record Arrival(long heardNs, String line) {}

  private final Child relay;
  private final Socket socket;
  private final List<Arrival> arrivals = Collections.synchronizedList(new ArrayList<>());

  RelayedDecisions(Path folder, KafkaSettings kafka) throws Exception {
    int port = Child.freePort();
    relay =
        Child.launch(
            folder.resolve("relay.log"),
            "relay",
            "--kafka",
            kafka.bootstrapServers(),
            "--to",
            "tcp:" + port,
            "--only",
            "decision");
    try {
      relay.awaitLog("Relaying");
      socket = new Socket(InetAddress.getLoopbackAddress(), port);
    } catch (Exception | AssertionError e) {
      relay.close();
      throw e;
    }
    new Thread(this::listen, "relayed-decisions").start();
  }

  /** From the block with a decision's last sample, which lies so far after its onset. */
  Delays delays(Load load, int warmUpS, int reachSamples) throws IOException {
    ObjectMapper json = new ObjectMapper();
    Delays delays = new Delays();
    for (Arrival arrival : List.copyOf(arrivals)) {
      JsonNode decision = json.readTree(arrival.line);
      long dueNs =
          load.dueNs(
              decision.get("subject").asInt(),
              decision.get("onset_sample").asLong() + reachSamples);
      if (dueNs - load.startNs() > TimeUnit.SECONDS.toNanos(warmUpS)) {
        delays.add(arrival.heardNs - dueNs);
      }
    }
    return delays;
  }

  @Override
  public void close() throws IOException {
    socket.close();
    relay.close();
  }

  private void listen() {
    try (BufferedReader in =
        new BufferedReader(
            new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8))) {
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        arrivals.add(new Arrival(System.nanoTime(), line));
      }
    } catch (IOException closed) {
      // The benchmark is over.
    }
  }
}
