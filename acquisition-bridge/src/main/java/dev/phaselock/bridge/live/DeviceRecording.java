package dev.phaselock.bridge.live;

import dev.phaselock.bridge.file.DeviceChannels;
import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.file.StatusWord;
import dev.phaselock.bridge.file.clock.HalfSampleShift;
import dev.phaselock.bridge.live.clock.Numbering;
import dev.phaselock.bridge.live.clock.WallTimes;
import dev.phaselock.bridge.live.device.Chunk;
import dev.phaselock.bridge.live.device.Description;
import dev.phaselock.bridge.spool.Bookmark;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Makes one recording's blocks from a device's chunks, across its connections. */
final class DeviceRecording implements Numbering.Listener {
  /** A crystal errs fifty times less. */
  private static final double RATE_TOLERANCE = 0.005;

  private static final int RATE_SECONDS = 10;
  private static final long GRACE_US = 2_000_000;
  private static final int MAX_MARKERS = 1000;

  final Description description;
  private final SourcePublisher outlet;
  private final LongSupplier wallOffsetUs;
  private final DeviceChannels channels;
  private final List<DeviceTriggers> triggers;
  private final Numbering numbering;
  private final HalfSampleShift shift;
  private final WallTimes times = new WallTimes();
  private final long endSample;
  private final float[] pending;
  private final List<Marker> markers = new ArrayList<>();
  private final List<Notice> notices = new ArrayList<>();
  private Block.@Nullable Header header;
  private int filled;
  private long nextSample;
  private boolean over;
  private boolean rateDoubted;

  /** {@code wallOffsetUs} gives the wall clock minus the clock of the chunks. */
  DeviceRecording(
      Description description, SourcePublisher outlet, Pace pace, LongSupplier wallOffsetUs) {
    this(description, List.of(), outlet, pace, wallOffsetUs);
  }

  /** The first chunks help to choose the channels. They must still be given to {@link #accept}. */
  DeviceRecording(
      Description description,
      List<Chunk> first,
      SourcePublisher outlet,
      Pace pace,
      LongSupplier wallOffsetUs) {
    this.description = description;
    this.outlet = outlet;
    this.wallOffsetUs = wallOffsetUs;
    double rateHz = description.rateHz();
    channels = choose(description, outlet.settings, first);
    triggers =
        channels.triggers().stream()
            .map(
                c ->
                    new DeviceTriggers(
                        c,
                        description.signals().get(c),
                        outlet.settings.options().triggerMask(),
                        markers::add,
                        this::tell))
            .toList();
    numbering = new Numbering(rateHz, description.counter(), this);
    shift = HalfSampleShift.ofLate(description.lateSignals(), this::add);
    endSample = pace.endSample(rateHz);
    pending = new float[pace.blockSamples(rateHz, width()) * width()];
    Bookmark mark = outlet.resume(rateHz, channels.names());
    if (mark == null) {
      channels.notices().forEach(this::tell);
      description.notices().forEach(this::tell);
    } else {
      header = mark.header();
      nextSample = mark.nextSample();
      numbering.resume(nextSample, mark.nextTimeUs() - wallOffsetUs.getAsLong());
      notices.add(NoticeTexts.reconnect(nextSample, "the bridge was restarted"));
    }
  }

  static DeviceChannels choose(
      Description description, DeviceSettings settings, List<Chunk> first) {
    ReadOptions given = settings.options();
    FloatBuffer values =
        FloatBuffer.allocate(first.stream().mapToInt(chunk -> chunk.values().length).sum());
    first.forEach(chunk -> values.put(chunk.values()));
    return DeviceChannels.choose(
        settings.source(),
        description.signals(),
        description.namedByDevice() ? given : given.withChannels(List.of()),
        values.array());
  }

  /** Takes what one read gave. Half a block leaves at once, and less when the line is quiet. */
  void accept(List<Chunk> chunks, long nowUs) {
    chunks.forEach(numbering::accept);
    numbering.tick(nowUs);
    double measuredHz = numbering.measuredRateHz();
    if (!rateDoubted
        && numbering.measuredSeconds() >= RATE_SECONDS
        && Math.abs(measuredHz / description.rateHz() - 1) > RATE_TOLERANCE) {
      rateDoubted = true;
      tell(NoticeTexts.wrongRate(nextSample, measuredHz, description.rateHz()));
    }
    if (chunks.isEmpty() || 2 * filled >= pending.length) {
      emit();
    }
  }

  void disconnected(String cause) {
    flush();
    if (header != null && notices.stream().noneMatch(each -> each.kind().equals("reconnect"))) {
      notices.add(NoticeTexts.reconnect(nextSample, cause));
    }
  }

  /** Whether its length is reached, or should have been by now. */
  boolean isOver(long nowUs) {
    return over || (header != null && (double) nowUs > numbering.timeUs(endSample) + GRACE_US);
  }

  void warn(String warning) {
    tell(new Notice("warning", nextSample, 0, "", warning));
  }

  void end() {
    flush();
    triggers.forEach(DeviceTriggers::end);
    if (header != null) {
      publish(true);
    }
  }

  @Override
  public void samples(long firstSample, Chunk chunk) {
    if (chunk.noiseBytes() > 0) {
      boolean counted = description.counter().lapSamples() > 1;
      notices.add(NoticeTexts.noise(firstSample, chunk.noiseBytes(), counted));
    }
    for (Marker marker : chunk.markers()) {
      markers.add(new Marker(firstSample + marker.sample(), marker.length(), marker.text()));
    }
    int signals = description.signals().size();
    for (int n = 0; n < chunk.count(); n++) {
      shift.accept(
          firstSample + n, Arrays.copyOfRange(chunk.values(), n * signals, (n + 1) * signals));
    }
  }

  @Override
  public void lost(long firstSample, long count, boolean exact) {
    shift.flush();
    emit();
    Notice notice = NoticeTexts.lost(firstSample, count, exact);
    if (exact) {
      notices.add(notice);
    } else {
      tell(notice);
    }
  }

  @Override
  public void leapt(long sample, double byUs) {
    notices.add(NoticeTexts.leap(sample, "the sender's clock", byUs));
  }

  private void add(long sample, float[] values) {
    over |= sample >= endSample - 1;
    if (sample >= endSample) {
      return;
    }
    if (sample != nextSample || filled == pending.length || markers.size() >= MAX_MARKERS) {
      emit();
    }
    triggers.forEach(line -> line.accept(sample, values));
    for (int c = 0; c < width(); c++) {
      pending[filled++] = (float) (values[channels.columns()[c]] * channels.microvoltsPerUnit()[c]);
    }
    nextSample = sample + 1;
  }

  private void flush() {
    numbering.disconnected();
    shift.flush();
    emit();
  }

  private void emit() {
    if (filled > 0) {
      publish(false);
    }
  }

  private void publish(boolean last) {
    long first = nextSample - filled / width();
    long offsetUs = wallOffsetUs.getAsLong();
    WallTimes.Time time = times.at(first, sample -> numbering.timeUs(sample) + (double) offsetUs);
    if (time.leapUs() != 0) {
      tell(NoticeTexts.leap(first, "the wall time of the samples", time.leapUs()));
    }
    if (header == null) {
      header = outlet.begin(description.rateHz(), channels.names(), time.wallUs());
    }
    markers.addAll(outlet.cues.take(last ? Long.MAX_VALUE : nextSample, numbering::sampleAt));
    outlet.cues.takeWarnings().forEach(this::warn);
    outlet.publish(
        new Block(
            header,
            first,
            time.wallUs(),
            Arrays.copyOf(pending, filled),
            List.copyOf(markers),
            List.copyOf(notices),
            last),
        numbering.measuredRateHz(),
        Math.round(numbering.timeUs(nextSample - 1)));
    markers.clear();
    notices.clear();
    filled = 0;
  }

  /** For what the person at the bridge should hear at once. */
  private void tell(Notice notice) {
    if (notices.contains(notice)) {
      return;
    }
    notices.add(notice);
    if (notice.kind().equals("skipped")) {
      outlet.report("channel %s is left out (%s)".formatted(notice.channel(), notice.detail()));
    } else if (notice.channel().isEmpty() && !notice.equals(StatusWord.REFERENCE_FREE)) {
      outlet.report(notice.detail());
    }
  }

  private int width() {
    return channels.names().size();
  }
}
