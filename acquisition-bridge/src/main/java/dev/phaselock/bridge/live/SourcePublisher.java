package dev.phaselock.bridge.live;

import dev.phaselock.bridge.live.device.HostClock;
import dev.phaselock.bridge.spool.Bookmark;
import dev.phaselock.bridge.spool.Lane;
import dev.phaselock.bridge.spool.Spool;
import dev.phaselock.bridge.text.ForeignText;
import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.schemas.Block;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One source's side of the bridge: where its blocks go, and how its recordings begin and end. */
final class SourcePublisher {
  /** The job's default idle-timeout, after which it has closed the recording anyway. */
  private static final Duration LONGEST_BREAK = Duration.ofMinutes(10);

  private static final long BUSY_BYTES = 8 << 20;
  private static final DateTimeFormatter RECORDING_ID =
      DateTimeFormatter.ofPattern("yyyyMMdd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  final DeviceSettings settings;
  final CueQueue cues = new CueQueue();
  private final Spool spool;
  private final Lane lane;
  private final boolean alone;
  private final CountDownLatch stop;
  private final Consumer<String> report;
  private int recordings;
  private long nextSample;
  private long samples;
  private long lostSamples;
  private double rateHz;
  private long latestUs;
  private boolean closed;

  /** {@code alone} says that the bridge has no other source to live for. */
  SourcePublisher(
      DeviceSettings settings,
      Spool spool,
      boolean alone,
      CountDownLatch stop,
      Consumer<String> report) {
    this.settings = settings;
    this.spool = spool;
    this.alone = alone;
    this.stop = stop;
    this.report = report;
    lane = spool.lane(settings.identity(), this::report);
  }

  void report(String message) {
    report.accept(titled(message));
  }

  private String titled(String message) {
    return ForeignText.withoutControls(
        "%s (%s): %s".formatted(settings.subject(), settings.source(), message));
  }

  boolean isStopping() {
    return stop.getCount() == 0;
  }

  /** Sleeps, unless the bridge stops first. */
  void pause(long micros) {
    try {
      stop.await(micros, TimeUnit.MICROSECONDS);
    } catch (InterruptedException e) {
      stop.countDown();
    }
  }

  /** Whether a device that does not answer should be waited for, however long it takes. */
  synchronized boolean isWorthWaitingFor() {
    return !alone || lane.bookmark() != null;
  }

  /** Whether a source that can wait should. */
  boolean isBusy() {
    return spool.backlogBytes() > Math.min(BUSY_BYTES, spool.maxBytes() / 4);
  }

  /** The recording that a bridge died in, if this signal can go on with it. Any other is ended. */
  synchronized @Nullable Bookmark resume(double nominalHz, List<String> channels) {
    Bookmark mark = lane.bookmark();
    if (mark == null) {
      return null;
    }
    boolean lately =
        Math.abs(HostClock.wallUs() - mark.savedUs()) < LONGEST_BREAK.toMillis() * 1000;
    if (mark.header().rateHz() != nominalHz
        || !mark.header().channels().equals(channels)
        || (!lately && settings.recording() == null)) {
      endRecording();
      return null;
    }
    recordings++;
    nextSample = mark.nextSample();
    report("going on with recording " + mark.header().recording());
    return mark;
  }

  synchronized Block.Header begin(double nominalHz, List<String> channels, long startUs) {
    String started = RECORDING_ID.format(Instant.ofEpochMilli(Math.floorDiv(startUs, 1000)));
    String given = settings.recording();
    String recording = given == null || recordings > 0 ? started : given;
    recordings++;
    nextSample = 0;
    report(
        "recording %s: %d channels at %s Hz"
            .formatted(recording, channels.size(), Numbers.precise(nominalHz)));
    return new Block.Header(
        settings.subject(), recording, "bridge-" + UUID.randomUUID(), nominalHz, channels);
  }

  /** {@code measuredUs} is when the block's last sample was measured, on the steady clock. */
  synchronized void publish(Block block, double measuredRateHz, long measuredUs) {
    if (!closed) {
      lane.add(block, HostClock.wallUs());
      samples += block.count();
      lostSamples += block.firstSample() - nextSample;
      nextSample = block.endSample();
      rateHz = measuredRateHz;
      latestUs = measuredUs;
    }
  }

  /** Ends the open recording, if there is one, where it stands. */
  synchronized void endRecording() {
    Bookmark mark = lane.bookmark();
    if (mark != null) {
      lane.add(mark.emptyBlock(List.of(), true), HostClock.wallUs());
    }
  }

  synchronized void close() {
    if (!closed) {
      closed = true;
      endRecording();
    }
  }

  synchronized long droppedSamples() {
    return lane.droppedSamples();
  }

  synchronized String status() {
    if (samples == 0) {
      return titled("no samples");
    }
    long lost = lostSamples + lane.droppedSamples();
    String line =
        String.format(
            Locale.ROOT,
            "%.2f Hz, %d samples, %d lost (%.2f%%)",
            rateHz,
            samples - lane.droppedSamples(),
            lost,
            100.0 * (double) lost / (double) (samples + lostSamples));
    return titled(
        line
            + (closed ? "" : ", lag " + (HostClock.steadyUs() - latestUs) / 1000 + " ms")
            + (cues.dropped() == 0 ? "" : ", " + cues.dropped() + " markers dropped")
            + (lane.isDropping() ? ", SPOOL FULL" : ""));
  }
}
