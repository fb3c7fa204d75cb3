package dev.phaselock.cli.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.cli.Main;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The command as a process of its own, with its temporary files and its log in a folder. */
record Child(Process process, Path logFile) implements AutoCloseable {
  static Child start(Path folder, List<?> arguments) throws IOException {
    // The quick compiler halves the time to start, but cannot compile the Vector API.
    boolean computes = List.of("job", "run").contains(arguments.get(0).toString());
    List<String> command =
        new ArrayList<>(
            List.of(
                jdkTool("java"),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=" + (computes && !Lab.PLAIN_KERNELS ? 4 : 1),
                "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED",
                "-Dphaselock.vector=" + !Lab.PLAIN_KERNELS,
                "-Djava.io.tmpdir=" + Files.createDirectories(folder.resolve("tmp")),
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
    arguments.forEach(argument -> command.add(argument.toString()));
    Path log = Files.createTempFile(folder, arguments.get(0) + "-", ".log");
    return new Child(
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start(),
        log);
  }

  static String jdkTool(String name) {
    return Path.of(System.getProperty("java.home"), "bin", name).toString();
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  String log() throws IOException {
    return new String(Files.readAllBytes(logFile), StandardCharsets.UTF_8);
  }

  Child awaitLog(String text) throws Exception {
    Eventually.until(
        logFile + " says " + text,
        () -> {
          boolean alive = process.isAlive();
          String log = log();
          assertThat(alive || log.contains(text)).as(log).isTrue();
          return log.contains(text);
        });
    return this;
  }

  /** Sends SIGTERM, which is handled as Ctrl-C is, and expects this exit status. */
  void stop(int status) throws Exception {
    process.destroy();
    assertThat(process.waitFor()).as(log()).isEqualTo(status);
  }

  /** As {@code kill -9}. */
  void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    kill();
  }
}
