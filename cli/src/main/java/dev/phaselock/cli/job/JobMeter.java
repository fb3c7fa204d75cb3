package dev.phaselock.cli.job;

import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.LongStream;
import org.apache.flink.api.common.JobID;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.Metric;
import org.apache.flink.metrics.MetricConfig;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.reporter.MetricReporter;
import org.apache.flink.metrics.reporter.MetricReporterFactory;

/** Reads the metrics of jobs in this JVM, for the status line. Public because Flink builds it. */
public final class JobMeter implements MetricReporterFactory, MetricReporter {
  private record Name(String job, String name) {}

  private static final Map<Metric, Name> METRICS = new ConcurrentHashMap<>();

  /** The metric's value in each task. */
  static LongStream values(JobID job, String name) {
    Name wanted = new Name(job.toString(), name);
    return METRICS.entrySet().stream()
        .filter(metric -> metric.getValue().equals(wanted))
        .mapToLong(
            metric ->
                metric.getKey() instanceof Counter counter
                    ? counter.getCount()
                    : ((Number) ((Gauge<?>) metric.getKey()).getValue()).longValue());
  }

  static String status(JobID job) {
    if (values(job, "kafkaReachable").anyMatch(reachable -> reachable == 0)) {
      return "Waiting for Kafka, which does not answer";
    }
    long delayMs = values(job, "delayMs").max().orElse(0);
    return "Subjects: "
        + values(job, "activeSubjects").sum()
        + unlessZero(job, "stalledSubjects", "stalled")
        + String.format(Locale.ROOT, ", samples: %,d", values(job, "samples").sum())
        // A replayed file carries the time at which it was recorded.
        + (delayMs <= 0 || delayMs > 3_600_000 ? "" : ", delay: " + delayMs + " ms")
        + unlessZero(job, "gaps", "gaps")
        + unlessZero(job, "errors", "errors")
        + unlessZero(job, "deadLetters", "dead letters");
  }

  private static String unlessZero(JobID job, String name, String label) {
    long count = values(job, name).sum();
    return count == 0 ? "" : ", " + label + ": " + count;
  }

  @Override
  public MetricReporter createMetricReporter(Properties properties) {
    return this;
  }

  @Override
  public void notifyOfAddedMetric(Metric metric, String name, MetricGroup group) {
    String[] scope = group.getScopeComponents();
    String job = group.getAllVariables().get("<job_id>");
    if (job != null && scope[scope.length - 1].equals("phaselock")) {
      METRICS.put(metric, new Name(job, name));
    }
  }

  @Override
  public void notifyOfRemovedMetric(Metric metric, String name, MetricGroup group) {
    METRICS.remove(metric);
  }

  @Override
  public void open(MetricConfig config) {}

  @Override
  public void close() {}
}
