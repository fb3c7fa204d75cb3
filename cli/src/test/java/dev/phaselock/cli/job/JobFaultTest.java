package dev.phaselock.cli.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.cli.Child;
import dev.phaselock.cli.Cli;
import dev.phaselock.cli.broker.TemporaryBroker;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The job's process is killed or stopped while a bridge sends on. */
@Tag("faults")
class JobFaultTest {
  @TempDir Path folder;
  private TemporaryBroker broker;
  private Lab lab;
  private Child bridge;

  @BeforeEach
  void startLoad() throws Exception {
    broker = new TemporaryBroker(0);
    lab = new Lab(folder, Traffic.on(broker.address(), "eeg", null));
    bridge = lab.bridge();
  }

  @AfterEach
  void stop() throws Exception {
    lab.close();
    broker.close();
  }

  @Test
  void aKilledJobResumesExactlyOnce() throws Exception {
    killAndResume("exactly-once", 1);
    lab.traffic.assertNoRepeats();
  }

  @Tag("slow")
  @Test
  void aJobThatIsKilledAgainAndAgainLosesNothing() throws Exception {
    killAndResume("at-least-once", 3);
  }

  @Tag("slow")
  @Test
  void aSavepointIsRescaledFromOneTaskToTwo() throws Exception {
    Child job = lab.job("exactly-once");
    lab.traffic.awaitProgress();
    job.stop(0);
    assertThat(job.log()).containsPattern("will resume from .*savepoint-");

    job = lab.job("exactly-once", "--parallelism", 2).awaitLog("The job is running");
    assertThat(job.log()).containsPattern("Resumed from .*savepoint-");
    lab.traffic.awaitProgress();
    lab.finish(bridge);
    job.stop(0);

    lab.assertUndisturbed(0);
    lab.traffic.assertNoRepeats();
  }

  private void killAndResume(String delivery, int kills) throws Exception {
    Child job = lab.job(delivery);
    for (int i = 0; i < kills; i++) {
      lab.traffic.awaitProgress();
      job.kill();
      job = lab.job(delivery).awaitLog("Resumed from");
    }
    Cli second = lab.traffic.run("job", "-c", lab.config, "--state", folder.resolve("state"));
    assertThat(second.status()).isEqualTo(1);
    assertThat(second.err()).contains("in use by another Phaselock", "--state");
    lab.finish(bridge);
    job.stop(0);

    lab.assertUndisturbed(0);
    assertThat(folder.resolve("tmp")).isEmptyDirectory();
  }
}
