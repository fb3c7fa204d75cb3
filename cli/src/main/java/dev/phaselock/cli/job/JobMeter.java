package dev.phaselock.cli.job;

import dev.phaselock.cli.dashboard.Measurement;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.apache.flink.api.common.JobID;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.Metric;
import org.apache.flink.metrics.MetricConfig;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.reporter.MetricReporter;
import org.apache.flink.metrics.reporter.MetricReporterFactory;

/**
 * Reads the metrics of jobs in this JVM, for the status line and {@code /metrics}. Public because
 * Flink builds it.
 */
public final class JobMeter implements MetricReporterFactory, MetricReporter {
  private record Name(String job, String name) {}

  /**
   * A metric as Prometheus would name it.
   *
   * @param overTasks makes one value of each task's
   */
  private record Export(
      String flinkName, String name, Function<LongStream, OptionalLong> overTasks, String help) {
    static Export sum(String flinkName, String name, String help) {
      return new Export(flinkName, name, values -> values.reduce(Long::sum), help);
    }

    /** Empty while no task runs. */
    Optional<Measurement> measure() {
      double perUnit = flinkName.endsWith("Ms") ? 1000 : 1;
      return overTasks.apply(values(metric -> metric.name().equals(flinkName))).stream()
          .mapToObj(value -> new Measurement(name, help, (double) value / perUnit))
          .findFirst();
    }
  }

  private static final String CHECKPOINTS = "numberOfCompletedCheckpoints";

  private static final List<Export> EXPORTS =
      List.of(
          Export.sum(
              "samples", "samples_total", "Samples received, counted once for all channels."),
          Export.sum("gaps", "gaps_total", "Events of the kind gap."),
          Export.sum("errors", "errors_total", "Events of the kind error, from recordings."),
          Export.sum("deadLetters", "dead_letters_total", "Records that could not be used."),
          Export.sum("lostRecords", "lost_records_total", "Records that Kafka deleted unread."),
          Export.sum("truncations", "truncations_total", "Cuts of the samples log."),
          Export.sum(CHECKPOINTS, "checkpoints_total", "Checkpoints that were completed."),
          Export.sum("activeSubjects", "active_subjects", "Subjects with a recording in progress."),
          Export.sum("stalledSubjects", "stalled_subjects", "Subjects with a stalled recording."),
          new Export(
              "delayMs",
              "delay_seconds",
              LongStream::max,
              "The age of samples when they are processed."),
          new Export(
              "backlogMs",
              "backlog_seconds",
              LongStream::max,
              "How far checkpoints are behind the samples topic."),
          new Export(
              "kafkaReachable",
              "kafka_reachable",
              LongStream::min,
              "1 if every task reaches Kafka, or else 0."));

  private static final Map<Metric, Name> METRICS = new ConcurrentHashMap<>();

  /** The metric's value in each task. */
  static LongStream values(JobID job, String name) {
    return values(new Name(job.toString(), name)::equals);
  }

  /** The figures of the job that runs, of which {@code job} and {@code up} have one at a time. */
  static List<Measurement> measurements() {
    return EXPORTS.stream().flatMap(export -> export.measure().stream()).toList();
  }

  private static LongStream values(Predicate<Name> wanted) {
    return METRICS.entrySet().stream()
        .filter(metric -> wanted.test(metric.getValue()))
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
    if (job != null && (scope[scope.length - 1].equals("phaselock") || name.equals(CHECKPOINTS))) {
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
