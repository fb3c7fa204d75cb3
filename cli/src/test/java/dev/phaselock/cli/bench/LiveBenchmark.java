package dev.phaselock.cli.bench;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.bridge.publish.Topics;
import dev.phaselock.cli.Child;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.utils.Utils;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * Runs a broker, a job and this generator as three processes. A result's delay runs from when the
 * block with its last sample was due to when a consumer has it.
 */
@Command(name = "benchmark live", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class LiveBenchmark implements Callable<Integer> {
  private static final String WORK =
      """
      phase: {frequencies: [10, 12, 15], window: 2s, hop: 250ms}
      analytic:
        bands: [{name: alpha, center: 10, pass: 1.5, stop: 2.5}]
        ensemble: 10
        emit: false
      plv: {pairs: all, window: 4s, hop: 1s}
      """;
  private static final String DECODING =
      """
      decode:
        latency: 140ms
        window: 1s
        targets: [{id: a, frequency: 9}, {id: b, frequency: 11}, {id: c, frequency: 13}, {id: d, frequency: 15}]
      """;

  /** From the sample that a record names to the last one that it needs. */
  private static final Map<String, Integer> REACH =
      Map.of("eeg.phase", 249, "eeg.decisions", 284, PassThrough.TOPIC, 0);

  @Option(names = "--subjects")
  int subjects = 500;

  @Option(names = "--channels")
  int channels = 32;

  @Option(names = "--seconds", description = "How long to measure.")
  int seconds = 600;

  @Option(names = "--warm-up", description = "Seconds of load before that, while the JVMs compile.")
  int warmUpS = 60;

  @Option(names = "--checkpoint-interval", description = "Of the real job.")
  String checkpointInterval = "5s";

  @Option(names = "--decode", description = "Also decode a trial every 2 s.")
  boolean decode;

  @Option(names = "--relay", description = "Decode, and also measure at the socket of a relay.")
  boolean relay;

  @Option(names = "--pass-through", description = "Run a job that only copies the samples.")
  boolean passThrough;

  public static void main(String[] args) {
    System.exit(new CommandLine(new LiveBenchmark()).execute(args));
  }

  @Override
  public Integer call() throws Exception {
    Path folder = Files.createTempDirectory("phaselock-live-");
    try (Child broker =
        Child.launch(
            folder.resolve("broker.log"),
            "broker",
            "--port",
            0,
            "--data",
            folder.resolve("kafka"))) {
      broker.awaitLog("Ctrl-C");
      Matcher address = Pattern.compile("127\\.0\\.0\\.1:\\d+").matcher(broker.log());
      KafkaSettings kafka = KafkaSettings.of(address.results().findFirst().orElseThrow().group());
      Topics.createMissing(kafka);
      try (Child job = startJob(folder, kafka);
          RelayedDecisions relayed = relay ? new RelayedDecisions(folder, kafka) : null) {
        job.awaitLog("running");
        Load load =
            new Load(
                subjects,
                channels,
                warmUpS + seconds,
                System.nanoTime() + TimeUnit.SECONDS.toNanos(3));
        measure(load, kafka, List.of(job, broker));
        if (relayed != null) {
          System.out.println(
              "relay's socket: " + relayed.delays(load, warmUpS, REACH.get("eeg.decisions")));
        }
        System.out.println(
            "The job's peak memory: " + Cost.peakMib(job.process().toHandle()) + " MiB");
      }
    } finally {
      Utils.delete(folder.toFile());
    }
    return 0;
  }

  private Child startJob(Path folder, KafkaSettings kafka) throws IOException {
    Path log = folder.resolve("job.log");
    if (passThrough) {
      return Child.program(
          log,
          Child.jdkTool("java"),
          "@" + Path.of(System.getProperty("phaselock.root"), "deploy/bin/jvm.options"),
          "-cp",
          System.getProperty("java.class.path"),
          "-Dorg.slf4j.simpleLogger.defaultLogLevel=off",
          PassThrough.class.getName(),
          kafka.bootstrapServers(),
          folder.resolve("state"));
    }
    Path config =
        Files.writeString(folder.resolve("work.yaml"), WORK + (decode || relay ? DECODING : ""));
    return Child.launch(
        log,
        "job",
        "--checkpoint-interval",
        checkpointInterval,
        "-c",
        config,
        "--kafka",
        kafka.bootstrapServers(),
        "--state",
        folder.resolve("state"));
  }

  private void measure(Load load, KafkaSettings kafka, List<Child> servers) throws Exception {
    double[] warmCpuS = null;
    Map<String, Delays> byTopic = new TreeMap<>();
    Map<Long, Delays> byMinute = new TreeMap<>();
    long plvRecords = 0;
    CompletableFuture<Void> sent = CompletableFuture.runAsync(() -> load.publish(kafka));
    try (KafkaConsumer<byte[], byte[]> consumer = consumer(kafka)) {
      for (long heardNs = System.nanoTime();
          !sent.isDone() || System.nanoTime() - heardNs < TimeUnit.SECONDS.toNanos(2); ) {
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
          heardNs = System.nanoTime();
          plvRecords += REACH.containsKey(record.topic()) ? 0 : 1;
          long dueNs = REACH.containsKey(record.topic()) ? dueNs(load, record) : load.startNs();
          long measuredNs = dueNs - load.startNs() - TimeUnit.SECONDS.toNanos(warmUpS);
          if (measuredNs > 0) {
            warmCpuS = warmCpuS == null ? cpuS(servers) : warmCpuS;
            byTopic.computeIfAbsent(record.topic(), topic -> new Delays()).add(heardNs - dueNs);
            byMinute
                .computeIfAbsent(TimeUnit.NANOSECONDS.toMinutes(measuredNs), minute -> new Delays())
                .add(heardNs - dueNs);
          }
        }
      }
    }
    sent.get();
    byMinute.forEach(
        (minute, delays) -> System.out.println("minute " + (minute + 1) + ": " + delays));
    byTopic.forEach(
        (topic, delays) ->
            System.out.println((passThrough ? "pass-through" : topic) + ": " + delays));
    System.out.println("PLV records, with the warm-up: " + plvRecords);
    double[] cpuS = cpuS(servers);
    System.out.printf(
        "Cores used: job %.2f, broker %.2f, generator and consumer %.2f%n",
        (cpuS[0] - warmCpuS[0]) / seconds,
        (cpuS[1] - warmCpuS[1]) / seconds,
        (cpuS[2] - warmCpuS[2]) / seconds);
  }

  private static double[] cpuS(List<Child> servers) {
    return new double[] {
      Cost.cpuS(servers.get(0).process().toHandle()),
      Cost.cpuS(servers.get(1).process().toHandle()),
      Cost.cpuS(ProcessHandle.current())
    };
  }

  private static KafkaConsumer<byte[], byte[]> consumer(KafkaSettings kafka) {
    KafkaConsumer<byte[], byte[]> consumer =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers",
                kafka.bootstrapServers(),
                "auto.offset.reset",
                "earliest",
                "receive.buffer.bytes",
                -1),
            new ByteArrayDeserializer(),
            new ByteArrayDeserializer());
    consumer.assign(
        List.of("eeg.phase", "eeg.plv", "eeg.decisions", PassThrough.TOPIC).stream()
            .flatMap(topic -> consumer.partitionsFor(topic).stream())
            .map(info -> new TopicPartition(info.topic(), info.partition()))
            .toList());
    return consumer;
  }

  /** Reads only as far as the record's sample. */
  private static long dueNs(Load load, ConsumerRecord<byte[], byte[]> record) throws IOException {
    BinaryDecoder in = DecoderFactory.get().binaryDecoder(record.value(), null);
    int subject = Integer.parseInt(in.readString());
    in.skipString();
    if (record.topic().equals(PassThrough.TOPIC)) {
      in.skipString();
    }
    return load.dueNs(subject, in.readLong() + REACH.get(record.topic()));
  }
}
