package dev.phaselock.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.implement;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.phaselock.jobs.stage.Stage;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT;

  static {
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    PRODUCT =
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.phaselock");
  }

  private static void assertUsesOnly(String module, String... allowed) {
    String own = "dev.phaselock." + module + "..";
    classes()
        .that()
        .resideInAPackage(own)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            Stream.concat(
                    Stream.of(own, "", "java..", "javax..", "org.jspecify.."), Stream.of(allowed))
                .toArray(String[]::new))
        .check(PRODUCT);
  }

  @Test
  void theSchemasUseOnlyAvro() {
    assertUsesOnly("schemas", "org.apache.avro..");
  }

  @Test
  void dspIsAPlainLibrary() {
    assertUsesOnly(
        "dsp",
        "org.jtransforms..",
        "org.visnow.jlargearrays..",
        "org.ejml..",
        "jdk.incubator.vector..");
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
  void onlyTheCommandKnowsTheBrokerAndTheTerminal() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.phaselock.cli..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("dev.phaselock.cli..", "kafka..", "picocli..")
        .check(PRODUCT);
  }

  @Test
  void stagesAndTheirIntakeKnowNeitherFlinkNorKafka() {
    noClasses()
        .that(resideInAPackage("dev.phaselock.jobs.intake").or(implement(Stage.class)))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.flink..", "org.apache.kafka..")
        .check(PRODUCT);
  }

  @Test
  void theArithmeticsPackagesFormNoCycle() {
    slices().matching("dev.phaselock.dsp.(*)..").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void packagesAreNamedForWhatTheyDo() {
    noClasses()
        .should()
        .resideInAnyPackage("..util..", "..common..", "..helper..", "..manager..")
        .check(PRODUCT);
  }
}
