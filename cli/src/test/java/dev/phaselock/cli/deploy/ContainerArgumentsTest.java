package dev.phaselock.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.phaselock.cli.Programs;
import dev.phaselock.cli.job.ClusterJob;
import dev.phaselock.testing.Checkout;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.container.entrypoint.StandaloneApplicationClusterConfigurationParserFactory;
import org.apache.flink.runtime.entrypoint.ClusterConfiguration;
import org.apache.flink.runtime.entrypoint.parser.CommandLineParser;
import org.apache.flink.runtime.entrypoint.parser.ParserResultFactory;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.commons.support.ReflectionSupport;
import picocli.CommandLine;

/** The containers' arguments, on their way through jobmanager.sh, Flink's parser and the job's. */
class ContainerArgumentsTest {
  private static final Path DEPLOY = Checkout.file("deploy");

  /** What the job is started with. {@code savepoint} is null for none. */
  private record Start(String savepoint, CommandLine.ParseResult flags) {
    String value(String flag) {
      return String.valueOf(flags.<Object>matchedOptionValue(flag, null));
    }

    boolean resets() {
      return flags.hasMatchedOption("--reset-state");
    }
  }

  @TempDir Path state;
  @TempDir Path folder;

  @Test
  void composeGivesTheJobTheFileThatItMounts() throws Exception {
    JsonNode compose = new YAMLMapper().readTree(DEPLOY.resolve("docker/compose.yaml").toFile());
    Start start = jobManager(words(compose.at("/services/jobmanager/command")));
    assertThat(words(compose.at("/x-flink/volumes")))
        .contains("./lab.yaml:" + start.value("--config") + ":ro");
    assertThat(start.value("--kafka")).isEqualTo("kafka:19092");
    assertThat(start.savepoint()).isNull();
    assertThat(start.resets()).isFalse();
  }

  @Test
  void theManifestGivesTheJobAllItsArgumentsInStandaloneModeToo() throws Exception {
    JsonNode job =
        new YAMLMapper()
            .readerFor(JsonNode.class)
            .<JsonNode>readValues(DEPLOY.resolve("kubernetes/phaselock.yaml").toFile())
            .readAll()
            .get(2)
            .at("/spec/job");
    List<String> words =
        new ArrayList<>(List.of("--job-classname", job.get("entryClass").asText()));
    words.addAll(words(job.get("args")));
    Start start = standaloneJob(words);
    assertThat(start.flags().originalArgs()).isEqualTo(words(job.get("args")));
    assertThat(start.value("--config")).isEqualTo("/etc/phaselock/config/lab.yaml");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-c", "--config"})
  void aLeadingConfigurationReachesTheJob(String flag) throws Exception {
    assertThat(jobManager(List.of(flag, "my lab.yaml")).value("--config")).isEqualTo("my lab.yaml");
  }

  @Test
  void theNewestSnapshotIsResumed() throws Exception {
    snapshot("checkpoints/a/chk-9", -30);
    String newest = snapshot("checkpoints/b c/chk-10", -10);
    snapshot("savepoints/savepoint-1", -20);
    Files.createDirectories(state.resolve("checkpoints/b c/chk-11"));
    assertThat(jobManager(List.of("--reconfigure")).savepoint()).isEqualTo(newest);
  }

  @Test
  void aResetOutlastsARestartAndIsNotRepeatedByIt() throws Exception {
    Path config = Files.writeString(folder.resolve("lab.yaml"), "one");
    List<String> plain = List.of("-c", config.toString());
    List<String> reset = List.of("-c", config.toString(), "--reset-state");
    snapshot("checkpoints/a/chk-9", -60);
    for (List<String> command : List.of(reset, plain, reset)) {
      Start start = jobManager(command);
      assertThat(start.savepoint()).isNull();
      assertThat(start.resets()).isTrue();
    }

    Files.setLastModifiedTime(state.resolve("reset-time"), secondsFromNow(-40));
    String later = snapshot("checkpoints/b/chk-1", -20);
    Start restart = jobManager(reset);
    assertThat(restart.savepoint()).isEqualTo(later);
    assertThat(restart.resets()).isFalse();

    Files.writeString(config, "two");
    assertThat(jobManager(reset).savepoint()).isNull();
  }

  private String snapshot(String name, int seconds) throws IOException {
    Path snapshot = Files.createDirectories(state.resolve(name));
    Files.setLastModifiedTime(
        Files.createFile(snapshot.resolve("_metadata")), secondsFromNow(seconds));
    return "file://" + snapshot;
  }

  private static FileTime secondsFromNow(int seconds) {
    return FileTime.from(Instant.now().plusSeconds(seconds));
  }

  /** The image's entry point hands its arguments on, and this stand-in writes them down. */
  private Start jobManager(List<String> arguments) throws Exception {
    assumeTrue(Programs.works("find", "--version"), "needs GNU find");
    Path entryPoint =
        Files.writeString(
            folder.resolve("entry"), "#!/bin/sh\nprintf '%s\\n' \"$@\" >\"$0.args\"\n");
    assertThat(entryPoint.toFile().setExecutable(true)).isTrue();
    List<Object> command =
        new ArrayList<>(
            List.of("env", "PHASELOCK_STATE=" + state, "FLINK_ENTRYPOINT=" + entryPoint));
    command.add(DEPLOY.resolve("docker/jobmanager.sh"));
    command.addAll(arguments);
    Programs.output(command.toArray());
    List<String> words = Files.readAllLines(folder.resolve("entry.args"));
    assertThat(words.get(0)).isEqualTo("standalone-job");
    return standaloneJob(words.subList(1, words.size()));
  }

  /** Flink's standalone-job.sh puts its own folder first. */
  private static Start standaloneJob(List<String> arguments) throws Exception {
    List<String> all = new ArrayList<>(List.of("--configDir", "/opt/flink/conf"));
    all.addAll(arguments);
    ParserResultFactory<? extends ClusterConfiguration> parser =
        new StandaloneApplicationClusterConfigurationParserFactory();
    ClusterConfiguration flink = new CommandLineParser<>(parser).parse(all.toArray(String[]::new));
    assertThat(flink.getConfigDir()).isEqualTo("/opt/flink/conf");
    assertThat(hidden(flink, "getJobClassName")).isEqualTo(ClusterJob.class.getName());
    Constructor<ClusterJob> job = ClusterJob.class.getDeclaredConstructor();
    job.setAccessible(true);
    return new Start(
        ((SavepointRestoreSettings) hidden(flink, "getSavepointRestoreSettings")).getRestorePath(),
        new CommandLine(job.newInstance()).parseArgs(flink.getArgs()));
  }

  private static Object hidden(Object parsed, String getter) throws NoSuchMethodException {
    return ReflectionSupport.invokeMethod(parsed.getClass().getDeclaredMethod(getter), parsed);
  }

  private static List<String> words(JsonNode list) {
    List<String> words = new ArrayList<>();
    list.forEach(word -> words.add(word.asText()));
    return words;
  }
}
