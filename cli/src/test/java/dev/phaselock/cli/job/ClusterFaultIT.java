package dev.phaselock.cli.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.phaselock.cli.Child;
import dev.phaselock.cli.Eventually;
import dev.phaselock.cli.Programs;
import dev.phaselock.cli.broker.SecureBroker;
import dev.phaselock.testing.Checkout;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The job jar on a JobManager and two TaskManagers, with a broker that asks for a password. */
@Tag("faults")
@Tag("slow")
class ClusterFaultIT {
  @TempDir Path folder;
  private Path cluster;
  private int restPort;

  @BeforeEach
  void startCluster() throws Exception {
    assumeTrue(Programs.works("bash", "-c", "command -v mvn ps"), "needs bash, mvn and ps");
    cluster = folder.resolve("cluster");
    restPort = Child.freePort();
    script("start", List.of(2));
  }

  @AfterEach
  void stopCluster() throws Exception {
    if (cluster != null) {
      script("stop", List.of());
    }
  }

  @Test
  void theJobIsRescaledAndSurvivesAKilledTaskManager() throws Exception {
    try (SecureBroker broker = new SecureBroker(folder);
        Lab lab =
            new Lab(
                folder,
                Traffic.on(broker.address(), "eeg", broker.client(SecureBroker.PASSWORD, true)))) {
      Child bridge = lab.bridge();
      String first = submit(lab, lab.config, "-p", 1);
      lab.traffic.awaitProgress();
      String savepoint = find("Path: (\\S+)", script("flink", List.of("stop", first)));

      Path changed =
          Files.writeString(
              folder.resolve("changed.yaml"),
              Lab.CONFIG.replace("250ms", "500ms").replaceFirst("(?s)groups:.*", ""));
      String refused = "jobs/" + submit(lab, changed, "-s", savepoint);
      Eventually.until("it fails", () -> json(refused).path("state").asText().equals("FAILED"));
      assertThat(get(refused + "/exceptions"))
          .contains("phase.hop was 250ms and is now 500ms", "groups was");

      String second = submit(lab, lab.config, "-p", 2, "-s", savepoint);
      String job = "jobs/" + second;
      lab.traffic.awaitProgress();
      long pid = Long.parseLong(Files.readString(cluster.resolve("taskmanager-1.pid")).strip());
      ProcessHandle.of(pid).orElseThrow().destroyForcibly();
      Eventually.until("the loss is seen", () -> get(job + "/exceptions").contains("stacktrace"));
      script("add", List.of());
      lab.traffic.awaitProgress();
      lab.finish(bridge);
      script("flink", List.of("stop", second));

      lab.assertUndisturbed(0);
      lab.traffic.assertNoRepeats();
      assertNoSecretIsShown(job);
    }
  }

  private void assertNoSecretIsShown(String job) throws IOException {
    List<String> pages = new ArrayList<>(List.of("config", "jobs/overview", job));
    for (String page : List.of("config", "environment", "log")) {
      pages.add("jobmanager/" + page);
    }
    for (String page :
        List.of("config", "plan", "exceptions", "checkpoints", "checkpoints/config")) {
      pages.add(job + "/" + page);
    }
    for (String page : pages) {
      assertThat(get(page).contains(SecureBroker.MARK)).as(page).isFalse();
    }
    for (String log : List.of("client", "taskmanager-1", "taskmanager-2")) {
      assertThat(Files.readAllLines(cluster.resolve(log + ".log")))
          .isNotEmpty()
          .noneMatch(line -> line.contains(SecureBroker.MARK) || line.contains("plain-Java"));
    }
  }

  private String submit(Lab lab, Path config, Object... flinkFlags) throws Exception {
    List<Object> words = new ArrayList<>(List.of("run", "-d"));
    words.addAll(List.of(flinkFlags));
    words.add(Checkout.file("cli/target/phaselock-job.jar"));
    words.addAll(
        lab.traffic.command(
            "-c", config, "--delivery", "exactly-once", "--checkpoint-interval", "1s"));
    return find("JobID (\\w+)", script("flink", words));
  }

  private String script(String action, List<?> words) throws Exception {
    List<Object> command =
        new ArrayList<>(
            List.of(
                "env",
                "REST_PORT=" + restPort,
                "RPC_PORT=" + Child.freePort(),
                "JAVA_OPTS=-XX:+UseSerialGC",
                Checkout.file("deploy/cluster/cluster.sh"),
                action,
                cluster));
    command.addAll(words);
    return Programs.output(command.toArray());
  }

  private static String find(String pattern, String text) {
    return Pattern.compile(pattern)
        .matcher(text)
        .results()
        .findFirst()
        .orElseThrow(() -> new AssertionError(text))
        .group(1);
  }

  private JsonNode json(String path) throws IOException {
    return new ObjectMapper().readTree(get(path));
  }

  private String get(String path) throws IOException {
    try (InputStream in =
        URI.create("http://127.0.0.1:" + restPort + "/" + path).toURL().openStream()) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
