package dev.phaselock.cli.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.phaselock.cli.Child;
import dev.phaselock.cli.Eventually;
import dev.phaselock.cli.broker.EmbeddedBroker;
import dev.phaselock.schemas.Topic;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.protocol.ApiKeys;
import org.apache.kafka.metadata.authorizer.StandardAuthorizer;
import org.apache.kafka.server.authorizer.Action;
import org.apache.kafka.server.authorizer.AuthorizableRequestContext;
import org.apache.kafka.server.authorizer.AuthorizationResult;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The job is killed after a checkpoint is complete, and before its results are committed. */
@Tag("faults")
@Tag("slow")
class CommitFaultTest {
  private static final AtomicBoolean CLOSED = new AtomicBoolean();
  private static final AtomicBoolean REFUSED = new AtomicBoolean();

  private static final Map<String, String> GATED =
      Map.of(
          "authorizer.class.name", Gate.class.getName(),
          "allow.everyone.if.no.acl.found", "true",
          "super.users", "User:ANONYMOUS",
          "transaction.abort.timed.out.transaction.cleanup.interval.ms", "500");

  /** Holds that moment open, by turning commits away. Public because the broker builds it. */
  public static final class Gate extends StandardAuthorizer {
    @Override
    public List<AuthorizationResult> authorize(
        AuthorizableRequestContext request, List<Action> actions) {
      boolean refuse = CLOSED.get() && request.requestType() == ApiKeys.END_TXN.id;
      REFUSED.compareAndSet(false, refuse);
      return Collections.nCopies(
          actions.size(), refuse ? AuthorizationResult.DENIED : AuthorizationResult.ALLOWED);
    }
  }

  @TempDir Path folder;

  @ParameterizedTest(name = "timed out: {0}, resumed {1}")
  @CsvSource({"false, at-least-once", "true, exactly-once"})
  void itsResultsComeOnce(boolean timedOut, String resumedDelivery) throws Exception {
    Path properties =
        Files.writeString(
            folder.resolve("client.properties"), timedOut ? "transaction.timeout.ms=20000" : "");
    try (EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("kafka"), 0, GATED);
        Lab lab = new Lab(folder, Traffic.on(broker.address(), "eeg", null));
        Admin admin = Admin.create(lab.traffic.kafka().client())) {
      Child bridge = lab.bridge();
      Child job = lab.job("exactly-once", "--kafka-properties", properties);
      lab.traffic.awaitProgress();
      killBeforeCommit(job);
      assertThat(anyOpen(admin)).isTrue();
      if (timedOut) {
        Eventually.until("the transactions time out", () -> !anyOpen(admin));
      }

      job = lab.job(resumedDelivery);
      lab.traffic.awaitProgress();
      lab.finish(bridge);
      job.stop(0);

      assertThat(job.log().contains("goes back one checkpoint")).as(job.log()).isEqualTo(timedOut);
      assertThat(anyOpen(admin)).isFalse();
      lab.assertUndisturbed(0);
      lab.traffic.assertNoRepeats();
    }
  }

  /** Release 0.1.0 named its transactions differently. */
  @ParameterizedTest(name = "killed: {0}")
  @ValueSource(booleans = {true, false})
  void thoseOfAnEarlierReleaseComeOnceToo(boolean killed) throws Exception {
    String launcher = System.getProperty("phaselock.earlier");
    assumeTrue(launcher != null, "needs -Dphaselock.earlier=FILE, an earlier bin/phaselock");
    try (EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("kafka"), 0, GATED);
        Lab lab = new Lab(folder, Traffic.on(broker.address(), "eeg", null));
        Admin admin = Admin.create(lab.traffic.kafka().client())) {
      Files.writeString(lab.config, "phase: {frequencies: [10], window: 1s, hop: 250ms}");
      Child bridge = lab.bridge();
      List<Object> command =
          lab.traffic.command(
              launcher, "job", "-c", lab.config, "--state", folder.resolve("state"));
      command.addAll(List.of("--delivery", "exactly-once", "--checkpoint-interval", "1s"));
      try (Child earlier = Child.program(folder.resolve("earlier.log"), command.toArray())) {
        lab.traffic.awaitProgress();
        if (killed) {
          killBeforeCommit(earlier);
          assertThat(anyOpen(admin)).isTrue();
        } else {
          earlier.stop(0);
        }
      }

      Child job = lab.job("exactly-once", "--parallelism", 2).awaitLog("Resumed from");
      lab.traffic.awaitProgress();
      lab.finish(bridge);
      job.stop(0);

      assertThat(job.log()).doesNotContain("warning");
      assertThat(anyOpen(admin)).isFalse();
      // At 128 Hz a window has 128 samples, and one starts every 32.
      long windows =
          lab.traffic.events("end").stream()
              .mapToLong(end -> (end.getSample() - 128) / 32 + 1)
              .sum();
      assertThat(lab.traffic.read(List.of(Topic.PHASE))).hasSize((int) windows);
      lab.traffic.assertNoRepeats();
    }
  }

  private static void killBeforeCommit(Child job) throws Exception {
    REFUSED.set(false);
    CLOSED.set(true);
    Eventually.until("a commit is turned away", REFUSED::get);
    job.kill();
    CLOSED.set(false);
  }

  private static boolean anyOpen(Admin admin) throws Exception {
    return admin.listTransactions().all().get().stream()
        .anyMatch(transaction -> transaction.state() == TransactionState.ONGOING);
  }
}
