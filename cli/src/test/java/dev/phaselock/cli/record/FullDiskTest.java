package dev.phaselock.cli.record;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.bridge.publish.Publisher;
import dev.phaselock.bridge.publish.Topics;
import dev.phaselock.cli.Eventually;
import dev.phaselock.cli.broker.TemporaryBroker;
import dev.phaselock.schemas.Block;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("faults")
@Tag("slow")
class FullDiskTest {
  @TempDir Path archive;

  @Test
  void theRecorderSaysSoWaitsAndLosesNothing() throws Exception {
    List<String> said = new CopyOnWriteArrayList<>();
    AtomicLong free = new AtomicLong(Long.MAX_VALUE);
    Block.Header header = Streams.header("a", "r");
    try (TemporaryBroker broker = new TemporaryBroker(0)) {
      KafkaSettings kafka = KafkaSettings.of(broker.address());
      Topics.createMissing(kafka);
      try (Publisher publisher = new Publisher(kafka, Publisher.Tuning.LOW_DELAY);
          Recorder recorder =
              Recorder.start(kafka, archive, "-o", Recorder.DEFAULT_ROLL, said::add, free::get)) {
        Streams.steady(header, 0, 160).forEach(publisher::publish);
        Eventually.until("it is archived", () -> recorder.status().startsWith("10 records"));
        free.set(0);
        Streams.steady(header, 160, 320).forEach(publisher::publish);
        Eventually.until("it waits", () -> recorder.status().contains("the disk is full"));
        free.set(Long.MAX_VALUE);
        Eventually.until("it goes on", () -> recorder.status().startsWith("20 records"));
      }
    }

    ByteBuffer samples = ByteBuffer.allocate(320 * 3 * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    samples.asFloatBuffer().put(Streams.block(header, 0, 320).samplesUv());
    assertThat(String.join("", Streams.files(archive, ".eeg").values()))
        .isEqualTo(new String(samples.array(), StandardCharsets.ISO_8859_1));
    assertThat(said).anyMatch(line -> line.startsWith("error: nothing is being archived"));
    assertThat(archive.resolve(RecordLog.FILE)).content().contains("disk is full", "goes on");
  }
}
