package dev.phaselock.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/** Runs other people's programs as independent checks. */
public final class Programs {
  private Programs() {}

  /** A Python that has these modules. Skips the calling test if there is none. */
  public static String python(String modules) throws InterruptedException {
    for (String python : List.of("python3", "/usr/bin/python3")) {
      if (works(python, "-c", "import " + modules)) {
        return python;
      }
    }
    return abort("needs Python with " + modules);
  }

  public static boolean works(String... command) throws InterruptedException {
    try {
      return new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start()
              .waitFor()
          == 0;
    } catch (IOException absent) {
      return false;
    }
  }

  /** What a command prints. It must succeed. */
  public static String output(Object... command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}
