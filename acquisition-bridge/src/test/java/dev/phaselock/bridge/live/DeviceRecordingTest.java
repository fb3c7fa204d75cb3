package dev.phaselock.bridge.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.file.Signal;
import dev.phaselock.bridge.live.device.Chunk;
import dev.phaselock.bridge.live.device.Cue;
import dev.phaselock.bridge.live.device.Description;
import dev.phaselock.bridge.live.device.Description.Counter;
import dev.phaselock.bridge.spool.Spool;
import dev.phaselock.bridge.spool.Spooled;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A device at 250 Hz whose first channel holds each sample's true index, in virtual time. */
class DeviceRecordingTest {
  private static final long START_US =
      Instant.parse("2026-01-05T09:30:00.5Z").toEpochMilli() * 1000;
  private static final Pace ENDLESS = new Pace(1, 0, Double.POSITIVE_INFINITY);

  @TempDir Path folder;
  private final List<String> said = new ArrayList<>();
  private final Random random = new Random(1);
  private Spool spool;
  private SourcePublisher outlet;
  private long wallOffsetUs = START_US;
  private double periodUs = 4000;

  @BeforeEach
  void openSpool() {
    spool = Spool.open(folder, 1 << 30, said::add);
  }

  @AfterEach
  void closeSpool() {
    spool.close();
  }

  private DeviceRecording start(String first, Pace pace) {
    DeviceSettings settings = new DeviceSettings("rda:amp:1", ReadOptions.NONE, null, List.of());
    outlet = new SourcePublisher(settings, spool, true, new CountDownLatch(1), said::add);
    List<Signal> signals =
        Stream.of(first, "VEOG", "Status").map(name -> new Signal(name, "", "uV", 250)).toList();
    return new DeviceRecording(
        new Description(250, signals, true, Counter.NONE, 0), outlet, pace, () -> wallOffsetUs);
  }

  private void send(DeviceRecording recording, int from, int to, boolean counted) {
    for (int n = from; n < to; n++) {
      long arrivalUs = Math.round(n * periodUs) + random.nextInt(3000);
      float[] values = {n, 0, n < 10 || (n >= 700 && n < 705) ? 0xFF07 : 0xFF00};
      recording.accept(
          List.of(new Chunk(n, counted || n > from, 1, values, arrivalUs, arrivalUs, List.of(), 0)),
          arrivalUs);
    }
  }

  private List<Block> blocks() throws Exception {
    List<Block> blocks = Spooled.all(spool);
    for (Block block : blocks) {
      for (int n = 0; n < block.count(); n++) {
        assertThat(block.samplesUv()[n]).isEqualTo((float) (block.firstSample() + n));
      }
    }
    return blocks;
  }

  private static List<Notice> notices(List<Block> blocks, String kind) {
    return blocks.stream()
        .flatMap(block -> block.notices().stream())
        .filter(each -> each.kind().equals(kind))
        .toList();
  }

  @Test
  void blocksAreShortSmoothNamedAndEnded() throws Exception {
    DeviceRecording recording = start("Cz", ENDLESS);
    outlet.cues.add(new Cue(1234 * 4000, "go"));
    send(recording, 0, 5000, false);
    recording.end();
    List<Block> blocks = blocks();
    assertThat(blocks.get(0).header().recording()).isEqualTo("20260105T093000Z");
    assertThat(blocks.get(0).header().channels()).containsExactly("Cz");
    assertThat(notices(blocks, "skipped"))
        .extracting(Notice::channel)
        .containsExactly("VEOG", "Status");
    assertThat(blocks.stream().flatMap(block -> block.markers().stream()))
        .containsExactly(
            new Marker(0, 0, "65287"), new Marker(700, 0, "65287"), new Marker(1234, 0, "go"));
    assertThat(blocks.stream().filter(Block::endOfRecording))
        .containsExactly(blocks.get(blocks.size() - 1));
    assertThat(blocks.stream().mapToInt(Block::count).sum()).isEqualTo(5000);
    for (Block block : blocks) {
      assertThat(block.count()).isLessThanOrEqualTo(10);
      assertThat(block.timeUs()).isCloseTo(START_US + 4000 * block.firstSample(), within(100L));
    }
    assertThat(outlet.status()).contains("250.00 Hz, 5000 samples, 0 lost");
  }

  @Test
  void whenThisComputersClockIsSetIndicesGoOnAndTimeFollows() throws Exception {
    DeviceRecording recording = start("Cz", ENDLESS);
    send(recording, 0, 1000, false);
    wallOffsetUs -= 3_600_000_000L;
    send(recording, 1000, 2000, true);
    List<Block> blocks = blocks();
    Block last = blocks.get(blocks.size() - 1);
    assertThat(last.timeUs()).isCloseTo(wallOffsetUs + 4000 * last.firstSample(), within(100L));
    assertThat(notices(blocks, "clock-leap"))
        .singleElement()
        .extracting(Notice::detail)
        .asString()
        .contains("-3600.0");
  }

  @Test
  void aRestartedBridgeGoesOnInTheSameRecordingAfterAGap() throws Exception {
    send(start("Cz", ENDLESS), 0, 1000, false);
    DeviceRecording restarted = start("Cz", ENDLESS);
    send(restarted, 2500, 3000, false);
    restarted.end();
    List<Block> blocks = blocks();
    assertThat(blocks.stream().map(Block::header).distinct()).hasSize(1);
    assertThat(notices(blocks, "lost"))
        .singleElement()
        .extracting(Notice::detail)
        .asString()
        .contains("estimated");
    assertThat(blocks.get(blocks.size() - 1).endSample()).isEqualTo(3000);
  }

  @Test
  void aRestartWithOtherChannelsEndsTheOldRecording() throws Exception {
    send(start("Cz", ENDLESS), 0, 1000, false);
    start("Pz", ENDLESS);
    List<Block> blocks = blocks();
    assertThat(blocks.get(blocks.size() - 1).endOfRecording()).isTrue();
  }

  @Test
  void aWrongRateIsReported() throws Exception {
    periodUs = 4000 * 65 / 64.0;
    send(start("Cz", ENDLESS), 0, 5000, false);
    assertThat(notices(blocks(), "warning"))
        .filteredOn(notice -> !notice.detail().contains("--trigger-mask"))
        .singleElement()
        .extracting(Notice::detail)
        .asString()
        .contains("246.2 Hz");
    assertThat(said).anyMatch(line -> line.contains("check --rate and --channels"));
  }

  @Test
  void aGivenLengthIsExact() throws Exception {
    DeviceRecording recording = start("Cz", new Pace(1, 7, 2));
    send(recording, 0, 600, false);
    assertThat(recording.isOver(0)).isTrue();
    recording.end();
    assertThat(blocks().stream().mapToInt(Block::count).sum()).isEqualTo(500);
  }
}
