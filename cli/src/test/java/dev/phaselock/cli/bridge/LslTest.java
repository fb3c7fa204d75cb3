package dev.phaselock.cli.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.phaselock.bridge.live.lsl.Liblsl;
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
class LslTest {
  private static final List<String> ISOLATED =
      List.of("unshare", "-rn", "sh", "-c", "ip link set lo up && exec \"$@\"", "sh");

  @TempDir Path folder;

  private ProcessBuilder isolated(List<String> command) {
    List<String> all = new ArrayList<>(ISOLATED);
    all.addAll(command);
    return new ProcessBuilder(all)
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve("scene.log").toFile());
  }

  @Test
  void samplesAndMarkersComeThroughLossALeapAndARestart() throws Exception {
    assumeTrue(isolated(List.of("true")).start().waitFor() == 0, "needs unshare and ip");
    ProcessBuilder builder = isolated(Jvm.command(LslScene.class, jar -> true, folder));
    Path settings =
        Files.writeString(folder.resolve("lsl_api.cfg"), "[lab]\nKnownPeers = {127.0.0.1}\n");
    builder.environment().put("LSLAPICFG", settings.toString());
    Process scene = builder.start();
    try {
      assertThat(scene.waitFor(5, TimeUnit.MINUTES)).isTrue();
    } finally {
      scene.destroyForcibly();
    }
    assertThat(scene.exitValue()).as(Files.readString(folder.resolve("scene.log"))).isZero();

    assertThat(folder.resolve("bridge.log"))
        .content()
        .contains("twin (lsl:Twin): failed: several streams match");
    Results phase = Results.of(folder.resolve("out/lsl/r/phase.csv"));
    assertThat(phase.texts("channel")).containsOnly("Oz", "Pz");
    assertThat(phase.worstErrorDeg("locked_phase_deg", FarEnd.TONE_DEG)).isLessThan(2);
    assertThat(phase.between("time_s", 10, 18).mean("amplitude_uv")).isCloseTo(50, within(0.5));
    Results events = Results.of(folder.resolve("out/lsl/r/events.csv"));
    assertThat(events.where("kind", "marker").numbers("sample"))
        .containsExactly((double) LslScene.MARKED_SAMPLE);
    assertThat(events.where("kind", "lost").numbers("length")).startsWith(1.0, 600.0);
    assertThat(events.where("kind", "clock-leap").numbers("sample")).startsWith(2000.0);
  }
}
