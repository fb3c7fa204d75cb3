package dev.phaselock.cli.bridge;

import dev.phaselock.cli.Child;
import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The command line of another JVM, with those parts of this one's class path that are kept. */
final class Jvm {
  private Jvm() {}

  static List<String> command(Class<?> main, Predicate<String> kept, Object... arguments) {
    String classPath =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(kept)
            .collect(Collectors.joining(File.pathSeparator));

    List<String> command =
        new ArrayList<>(
            List.of(
                Child.jdkTool("java"),
                "-XX:TieredStopAtLevel=1",
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=off",
                "-cp",
                classPath,
                main.getName()));
    Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
    return command;
  }
}
