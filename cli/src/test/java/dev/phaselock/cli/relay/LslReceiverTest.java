package dev.phaselock.cli.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.jna.Pointer;
import dev.phaselock.bridge.live.lsl.Liblsl;
import dev.phaselock.cli.Child;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** liblsl multicasts and listens everywhere, so it runs in a network namespace of its own. */
@Tag("slow")
@EnabledOnOs(OS.LINUX)
@EnabledIfEnvironmentVariable(named = Liblsl.VARIABLE, matches = ".+")
class LslReceiverTest {
  private static final String JSON = "{\"target\":\"é\"}";

  @TempDir Path folder;

  @Test
  void anInletGetsTheMessageAsAMarker() throws Exception {
    assumeTrue(isolated("true").waitFor() == 0, "needs unshare and ip");
    Process scene =
        isolated(
            Child.jdkTool("java"),
            "-Dfile.encoding=UTF-8",
            "-cp",
            System.getProperty("java.class.path"),
            Scene.class.getName());
    try {
      assertThat(scene.waitFor(2, TimeUnit.MINUTES)).isTrue();
    } finally {
      scene.destroyForcibly();
    }
    assertThat(Files.readString(folder.resolve("scene.log"))).contains("Choices Markers " + JSON);
  }

  private Process isolated(String... command) throws Exception {
    List<String> all =
        new ArrayList<>(
            List.of("unshare", "-rn", "sh", "-c", "ip link set lo up && exec \"$@\"", "sh"));
    all.addAll(List.of(command));
    ProcessBuilder builder =
        new ProcessBuilder(all)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("scene.log").toFile());
    Path settings =
        Files.writeString(folder.resolve("lsl_api.cfg"), "[lab]\nKnownPeers = {127.0.0.1}\n");
    builder.environment().put("LSLAPICFG", settings.toString());
    return builder.start();
  }

  /** Sends one message, and prints what an inlet gets. */
  static final class Scene {
    private Scene() {}

    public static void main(String[] args) throws Exception {
      if (!NetworkInterface.networkInterfaces().allMatch(each -> each.getName().equals("lo"))) {
        throw new IllegalStateException("liblsl would multicast on a real network");
      }
      Liblsl lsl = Liblsl.load();
      try (Receiver receiver = Receiver.parse("lsl:Choices", line -> {}).get()) {
        Pointer resolver = lsl.lsl_create_continuous_resolver(5);
        Pointer[] found = new Pointer[1];
        while (lsl.lsl_resolver_results(resolver, found, 1) == 0) {
          Thread.sleep(50);
        }
        Pointer inlet = lsl.lsl_create_inlet(found[0], 10, 0, 0);
        int[] error = new int[1];
        lsl.lsl_open_stream(inlet, 30, error);
        Pointer[] text = new Pointer[1];
        do {
          receiver.send(new Message("id", "s", JSON, Long.MAX_VALUE));
        } while (lsl.lsl_pull_sample_str(inlet, text, 1, 1, error) == 0);
        System.out.println(
            lsl.lsl_get_name(found[0])
                + " "
                + lsl.lsl_get_type(found[0])
                + " "
                + text[0].getString(0, "UTF-8"));
      }
      System.exit(0);
    }
  }
}
