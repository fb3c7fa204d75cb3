package dev.phaselock.cli.bench;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.bridge.publish.Topics;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.cli.Child;
import dev.phaselock.schemas.RecordCodec;
import dev.phaselock.schemas.avro.Trigger;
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

  private static final String LOOP =
      """
      causal:
        channels: [%s]
        band: alpha
        trigger: {phase: 0, delay: %s, max-error: 45, refractory: 1s}
      """;
  private static final String TRIGGERS = "eeg.triggers";

  /** From the sample that a record names to the last one that it needs. */
  private static final Map<String, Integer> REACH =
      Map.of(TRIGGERS, 0, "eeg.phase", 249, "eeg.decisions", 284, PassThrough.TOPIC, 0);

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

  @Option(
      names = "--triggers",
      description =
          "Run only causal phase on one lead, at 1,000 Hz, and measure its triggers at the socket of a relay.")
  boolean triggers;

  @Option(names = "--block-ms", description = "With --triggers: the length of a block.")
  int blockMs = 5;

  @Option(names = "--delay", description = "With --triggers: the notice that a trigger gives.")
  String delay = "25ms";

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
          RelaySocket relayed =
              relay || triggers
                  ? new RelaySocket(folder, kafka, triggers ? "trigger" : "decision")
                  : null) {
        job.awaitLog("running");
        Load load =
            triggers
                ? Load.soon(subjects, channels, 1000, blockMs, warmUpS + seconds)
                : Load.soon(subjects, channels, 250, 10, warmUpS + seconds);
        TriggerDelays written = measure(load, kafka, List.of(job, broker));
        if (triggers) {
          System.out.println(written.report(relayed, load, warmUpS));
        } else if (relay) {
          System.out.println(
              "relay's socket: "
                  + relayed.decisionDelays(load, warmUpS, REACH.get("eeg.decisions")));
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
    String work =
        triggers
            ? LOOP.formatted(Simulation.montage(channels).get(0), delay)
            : WORK + (decode || relay ? DECODING : "");
    Path config = Files.writeString(folder.resolve("work.yaml"), work);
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

  private TriggerDelays measure(Load load, KafkaSettings kafka, List<Child> servers)
      throws Exception {
    TriggerDelays written = new TriggerDelays();
    RecordCodec codec = new RecordCodec();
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
          if (triggers) {
            written.add(codec.decode(record.value(), new Trigger()));
          }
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
    if (!triggers) {
      System.out.println("PLV records, with the warm-up: " + plvRecords);
    }
    if (warmCpuS == null) {
      throw new IllegalStateException("no result came after the warm-up");
    }
    double[] cpuS = cpuS(servers);
    System.out.printf(
        "Cores used: job %.2f, broker %.2f, generator and consumer %.2f%n",
        (cpuS[0] - warmCpuS[0]) / seconds,
        (cpuS[1] - warmCpuS[1]) / seconds,
        (cpuS[2] - warmCpuS[2]) / seconds);
    return written;
  }

  private static double[] cpuS(List<Child> servers) {
    return new double[] {
      Cost.cpuS(servers.get(0).process().toHandle()),
      Cost.cpuS(servers.get(1).process().toHandle()),
      Cost.cpuS(ProcessHandle.current())
    };
  }

  private KafkaConsumer<byte[], byte[]> consumer(KafkaSettings kafka) {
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
    List<String> topics =
        triggers
            ? List.of(TRIGGERS)
            : List.of("eeg.phase", "eeg.plv", "eeg.decisions", PassThrough.TOPIC);
    consumer.assign(
        topics.stream()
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
