package dev.phaselock.cli.broker;

import dev.phaselock.bridge.internal.PrivateFields;
import dev.phaselock.bridge.publish.KafkaSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import kafka.server.BrokerServer;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.metrics.Quota;
import org.apache.kafka.common.utils.ThreadUtils;
import org.apache.kafka.server.quota.ClientQuotaManager;
import org.apache.kafka.storage.internals.log.UnifiedLog;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import scala.Option;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Flushes, limits and watches a running broker's folder. Kafka's settings cannot do this: they
 * bound single partitions, allow no segment smaller than the largest record, and start flushing
 * only half a minute after the broker.
 */
final class DiskTasks implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(DiskTasks.class);
  private static final int FLUSH_MS = 1000;
  private static final int CHECK_MS = 500;

  private interface Task {
    void run() throws IOException;
  }

  private final BrokerServer broker;
  private final ExpiryWatch expiry;

  /** A slow flush must not hold up the limit. */
  private final ScheduledExecutorService threads =
      Executors.newScheduledThreadPool(2, ThreadUtils.createThreadFactory("broker disk %d", true));

  DiskTasks(KafkaRaftServer server, Path data, String address, DiskPolicy policy) {
    broker = brokerOf(server);
    long diskBytes = data.toFile().getTotalSpace();
    long rate = policy.bytesPerSecond(diskBytes > 0 ? diskBytes : Long.MAX_VALUE);
    broker
        .quotaManagers()
        .produce()
        .updateQuota(
            Optional.of(ClientQuotaManager.DEFAULT_USER_ENTITY),
            Optional.empty(),
            Optional.of(Quota.upperBound((double) rate)));
    DiskLimiter limiter = new DiskLimiter(data, policy);
    expiry = new ExpiryWatch(KafkaSettings.of(address), "", limiter::halfwayMs, policy.say());
    every(CHECK_MS, () -> limiter.check(logs()));
    every(FLUSH_MS, () -> logs().forEach(log -> log.flush(false)));
  }

  private List<UnifiedLog> logs() {
    return List.copyOf(CollectionConverters.asJavaCollection(broker.logManager().allLogs()));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The task reports its own failures.
  private void every(int periodMs, Task task) {
    Runnable guarded =
        () -> {
          try {
            task.run();
          } catch (IOException | RuntimeException e) {
            // A topic may be deleted meanwhile. A disk that fails stops the broker by itself.
            LOG.warn("The broker's folder could not be looked after", e);
          }
        };
    threads.scheduleWithFixedDelay(guarded, 0, periodMs, TimeUnit.MILLISECONDS);
  }

  /** The server offers no way to its logs and its quotas. */
  private static BrokerServer brokerOf(KafkaRaftServer server) {
    Object broker =
        PrivateFields.read(server, "broker")
            .orElseThrow(
                () -> new LinkageError("this version of Kafka keeps its broker elsewhere"));
    return (BrokerServer) ((Option<?>) broker).get();
  }

  /** Interrupts no task, since that would close the file that it works on. */
  @Override
  public void close() {
    expiry.close();
    threads.shutdown();
    try {
      threads.awaitTermination(1, TimeUnit.MINUTES);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
