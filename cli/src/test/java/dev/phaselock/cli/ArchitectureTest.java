package dev.phaselock.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.phaselock.testing.Checkout;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /**
   * What each module may use: other modules, with all that they may use, and libraries' packages.
   */
  private static final Map<String, List<String>> MAY_USE =
      Map.of(
          "schemas", List.of("org.apache.avro."),
          "dsp",
              List.of(
                  "org.jtransforms.",
                  "org.visnow.jlargearrays.",
                  "org.ejml.",
                  "org.apache.commons.math3.",
                  "jdk.incubator.vector."),
          "settings", List.of("org.yaml.snakeyaml."),
          "acquisition-bridge",
              List.of(
                  "schemas",
                  "settings",
                  "org.apache.kafka.",
                  "com.fazecast.",
                  "com.sun.jna.",
                  "io.jhdf.",
                  "picocli."),
          "engine", List.of("schemas", "dsp", "settings", "com.fasterxml.jackson."),
          "results", List.of("engine", "org.apache.parquet.", "com.github.luben.zstd."),
          "jobs",
              List.of(
                  "acquisition-bridge",
                  "results",
                  "org.apache.flink.",
                  "org.slf4j.",
                  "com.sun.management.",
                  "picocli."),
          "web", List.of("results", "io.javalin.", "org.eclipse.jetty.", "jakarta.servlet."),
          "cli", List.of(""));

  private static final List<String> EVERYWHERE =
      List.of("java.", "javax.", "org.w3c.", "org.xml.", "org.jspecify.");

  private static final JavaClasses PRODUCT;

  /** A class that has moved keeps its package, so only its source file's place tells its module. */
  private static final Map<String, String> MODULES = new HashMap<>();

  static {
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    for (String module : MAY_USE.keySet()) {
      for (String sources : List.of("main", "vector")) {
        listClasses(Checkout.file(module + "/src/" + sources + "/java"))
            .forEach(name -> MODULES.put(name, module));
      }
    }
    PRODUCT =
        new ClassFileImporter()
            .importPackages("dev.phaselock")
            .that(DescribedPredicate.describe("are shipped", type -> moduleOf(type) != null));
  }

  private static List<String> listClasses(Path root) {
    try (Stream<Path> files = Files.isDirectory(root) ? Files.walk(root) : Stream.empty()) {
      return files
          .map(
              file ->
                  root.relativize(file)
                      .toString()
                      .replace(File.separatorChar, '.')
                      .replaceAll("\\.java$", ""))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String moduleOf(JavaClass type) {
    return type.getPackageName().equals("dev.phaselock.schemas.avro")
        ? "schemas"
        : MODULES.get(type.getName().replaceAll("\\$.*", ""));
  }

  private static boolean mayUse(String module, JavaClass target) {
    return module.equals(moduleOf(target))
        || MAY_USE.get(module).stream()
            .anyMatch(
                allowed ->
                    MAY_USE.containsKey(allowed)
                        ? mayUse(allowed, target)
                        : target.getName().startsWith(allowed));
  }

  /** Each use of a class that meets the condition, as "user -> used". */
  private static List<String> uses(BiPredicate<JavaClass, JavaClass> condition) {
    return PRODUCT.stream()
        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
        .filter(
            use -> !target(use).isPrimitive() && condition.test(use.getOriginClass(), target(use)))
        .map(use -> use.getOriginClass().getName() + " -> " + target(use).getName())
        .distinct()
        .toList();
  }

  private static JavaClass target(Dependency use) {
    return use.getTargetClass().getBaseComponentType();
  }

  @Test
  void everyModuleUsesOnlyWhatTheDesignAllows() {
    assertThat(PRODUCT.stream().map(ArchitectureTest::moduleOf)).containsAll(MAY_USE.keySet());
    assertThat(
            uses(
                (user, used) ->
                    EVERYWHERE.stream().noneMatch(used.getName()::startsWith)
                        && !mayUse(moduleOf(user), used)))
        .isEmpty();
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("dev.phaselock.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void theBridgeRunsWithoutFlinkOrTheJob() {
    noClasses()
        .that()
        .resideInAnyPackage("dev.phaselock.bridge..", "dev.phaselock.cli.bridge..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.flink..", "dev.phaselock.jobs..", "dev.phaselock.dsp..")
        .check(PRODUCT);
  }

  @Test
  void onlyTheCommandsKnowTheBrokerAndTheTerminal() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.phaselock.cli..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("dev.phaselock.cli..", "kafka..", "picocli..")
        .check(PRODUCT);
  }

  @Test
  void onePackageKnowsTheKafkaConnector() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.phaselock.jobs.kafka.internal")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.flink.connector.kafka..")
        .check(PRODUCT);
  }

  @Test
  void reflectionStaysInTheClassesThatExistForIt() {
    assertThat(
            uses(
                (user, used) ->
                    used.isEquivalentTo(java.lang.reflect.Method.class)
                        || used.isEquivalentTo(java.lang.reflect.Field.class)))
        .map(use -> use.replaceAll(" .*", ""))
        .containsOnly(
            "dev.phaselock.dsp.kernel.KernelChoice",
            "dev.phaselock.bridge.internal.PrivateFields",
            "dev.phaselock.cli.console.SignalHandlers");
  }

  /** These pairs are public in release 0.1.0, and so keep their names. */
  @Test
  void eachNameMeansOneThing() {
    assertThat(
            MODULES.keySet().stream()
                .filter(name -> name.matches(".*\\.[A-Z]\\w*"))
                .map(name -> name.substring(name.lastIndexOf('.') + 1))
                .filter(name -> !List.of("Cells", "Decoder", "Format", "Input").contains(name)))
        .isNotEmpty()
        .doesNotHaveDuplicates();
  }

  @Test
  void packagesAreNamedForWhatTheyDo() {
    noClasses()
        .should()
        .resideInAnyPackage("..util..", "..common..", "..helper..", "..manager..")
        .check(PRODUCT);
  }
}
