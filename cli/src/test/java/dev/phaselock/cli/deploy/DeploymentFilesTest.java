package dev.phaselock.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.phaselock.bridge.text.Yaml;
import dev.phaselock.cli.Programs;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.testing.Checkout;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.flink.kubernetes.operator.api.spec.FlinkDeploymentSpec;
import org.apache.flink.runtime.util.EnvironmentInformation;
import org.junit.jupiter.api.Test;

/** The checks that need neither a container engine nor a cluster. */
class DeploymentFilesTest {
  private static final Path DEPLOY = Checkout.file("deploy");

  @Test
  void composeAcceptsItsFile() throws Exception {
    assertThat(Config.read(DEPLOY.resolve("docker/lab.yaml")).parse().features()).isNotEmpty();
    assumeTrue(Programs.works("docker-compose", "version"), "needs docker-compose");
    assertThat(
            Programs.output(
                "docker-compose",
                "-f",
                DEPLOY.resolve("docker/compose.yaml"),
                "config",
                "--services"))
        .contains("kafka", "jobmanager", "taskmanager", "bridge");
  }

  @Test
  void everyAlertFiresWhenItShould() throws Exception {
    assumeTrue(Programs.works("promtool", "--version"), "needs promtool");
    Programs.output("promtool", "check", "config", DEPLOY.resolve("monitoring/prometheus.yml"));
    Programs.output("promtool", "test", "rules", DEPLOY.resolve("monitoring/alerts-test.yml"));
  }

  @Test
  void theKubernetesObjectsFitTheirModels() throws IOException {
    List<JsonNode> objects =
        new YAMLMapper()
            .readerFor(JsonNode.class)
            .<JsonNode>readValues(DEPLOY.resolve("kubernetes/phaselock.yaml").toFile())
            .readAll();
    assertThat(objects).hasSize(3);
    assertFits(objects.get(0), ConfigMap.class);
    assertFits(objects.get(1), PersistentVolumeClaim.class);
    ObjectNode spec = (ObjectNode) objects.get(2).get("spec");
    // This release of the operator's model is older than Flink 2.2.
    assertThat(spec.remove("flinkVersion").asText()).isEqualTo("v2_2");
    assertFits(spec, FlinkDeploymentSpec.class);
    Yaml lab = new Yaml("lab.yaml", objects.get(0).at("/data/lab.yaml").asText());
    assertThat(Config.of(lab).parse().features()).isNotEmpty();
  }

  @Test
  void theyNameTheFlinkThatTheJobIsBuiltFor() throws IOException {
    String version = EnvironmentInformation.getVersion();
    assertThat(Files.readString(DEPLOY.resolve("docker/Dockerfile"))).contains("flink:" + version);
    assertThat(Files.readString(DEPLOY.resolve("cluster/pom.xml"))).contains(">" + version + "<");
  }

  /** The models take any key without complaint, but give back only those that they know. */
  private static void assertFits(JsonNode object, Class<?> model) throws IOException {
    ObjectMapper known =
        new ObjectMapper()
            .setAnnotationIntrospector(
                new JacksonAnnotationIntrospector() {
                  @Override
                  public Boolean hasAnyGetter(Annotated member) {
                    return false;
                  }
                });
    assertHolds(known.valueToTree(known.treeToValue(object, model)), object, "");
  }

  private static void assertHolds(JsonNode kept, JsonNode given, String path) {
    if (given.isValueNode()) {
      assertThat(kept.asText()).as(path).isEqualTo(given.asText());
    }
    given
        .properties()
        .forEach(e -> assertHolds(kept.path(e.getKey()), e.getValue(), path + "." + e.getKey()));
    for (int i = 0; given.isArray() && i < given.size(); i++) {
      assertHolds(kept.path(i), given.get(i), path);
    }
  }
}
