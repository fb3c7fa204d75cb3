package dev.phaselock.bridge.live;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.live.device.Description;
import dev.phaselock.bridge.live.device.HostClock;
import dev.phaselock.bridge.simulator.Cues;
import dev.phaselock.bridge.simulator.Pickup;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.bridge.simulator.Timebase;
import dev.phaselock.bridge.simulator.Tone;
import dev.phaselock.bridge.spool.Bookmark;
import dev.phaselock.bridge.text.Setting;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Limits;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The source {@code sim:}: resting EEG, a tone of 20 µV at 30°, and a marker every 4 s. Like an
 * amplifier, it samples on while its bridge is dead.
 */
final class SimulatedSource implements Source {
  private static final List<String> KEYS = List.of("seed", "start", "tone", "ppm");
  private static final List<String> MONTAGE = Simulation.montage(Limits.MAX_CHANNELS + 1);
  private static final double TONE_UV = 20;
  private static final double TONE_RAD = Math.toRadians(30);
  private static final double CUE_EVERY_S = 4;
  private static final double MAX_PPM = 100_000;
  private static final long BUSY_PAUSE_US = 5000;

  private final long seed;
  private final @Nullable Long givenStartUs;
  private final double toneHz;
  private final double ppm;
  private final double rateHz;
  private final List<String> channels;

  SimulatedSource(DeviceSettings settings) {
    Map<String, String> given = parse(settings.source());
    seed =
        option(given, "seed")
            .or(settings.subject().hashCode(), s -> s.integer(0, Integer.MAX_VALUE));
    givenStartUs = given.containsKey("start") ? startUs(option(given, "start")) : null;
    toneHz = option(given, "tone").or(12.0, Setting::positive);
    ppm = option(given, "ppm").or(0.0, Setting::number);
    if (Math.abs(ppm) > MAX_PPM) {
      throw option(given, "ppm").error("must be within ±" + (int) MAX_PPM);
    }
    rateHz = Objects.requireNonNullElse(settings.options().rateHz(), 250.0);
    List<String> names = settings.options().channels();
    channels = Description.spelledOut(names.isEmpty() ? List.of("8") : names, MONTAGE::get);
    if (Set.copyOf(channels).size() < channels.size()
        || channels.stream()
            .anyMatch(name -> name.isEmpty() || name.length() > Limits.MAX_NAME_CHARS)) {
      throw new SettingsException(
          "--channels needs distinct names of 1 to " + Limits.MAX_NAME_CHARS + " characters");
    }
  }

  @Override
  public void run(SourcePublisher outlet, Pace pace) {
    long nowUs = HostClock.wallUs();
    Bookmark mark = outlet.resume(rateHz, channels);
    Timebase timebase = new Timebase(rateHz, startUs(mark, nowUs), ppm);
    Block.Header header =
        mark == null ? outlet.begin(rateHz, channels, timebase.startUs()) : mark.header();
    Simulation simulation = simulation(header, timebase, pace.endSample(rateHz));
    double samplesPerUs = pace.speed() * rateHz * (1 + ppm / 1e6) / 1e6;
    long next = 0;
    List<Notice> notices = List.of();
    if (mark != null) {
      long missed =
          pace.isFullSpeed()
              ? 0
              : (long) ((double) Math.max(0, nowUs - mark.savedUs()) * samplesPerUs);
      next =
          Math.max(mark.nextSample(), Math.min(mark.nextSample() + missed, simulation.samples()));
      notices =
          List.of(
              new Notice(
                  "lost",
                  mark.nextSample(),
                  next - mark.nextSample(),
                  "",
                  "the bridge was not running"));
    }
    long first = next;
    long firstUs = nowUs - HostClock.wallOffsetUs();
    int blockSamples = pace.blockSamples(rateHz, channels.size());
    while (next < simulation.samples()) {
      Block block = simulation.block(next, blockSamples);
      long end = block.endSample();
      long dueUs =
          pace.isFullSpeed()
              ? HostClock.steadyUs()
              : firstUs + (long) ((double) (end - first) / samplesPerUs);
      outlet.pause(dueUs - HostClock.steadyUs());
      while (pace.isFullSpeed() && outlet.isBusy() && !outlet.isStopping()) {
        outlet.pause(BUSY_PAUSE_US);
      }
      if (outlet.isStopping()) {
        return;
      }
      List<Marker> markers = new ArrayList<>(block.markers());
      markers.addAll(
          outlet.cues.take(
              end,
              timeUs ->
                  pace.isFullSpeed()
                      ? end - 1
                      : first + Math.round((double) (timeUs - firstUs) * samplesPerUs)));
      outlet.publish(
          new Block(
              header,
              next,
              block.timeUs(),
              block.samplesUv(),
              markers,
              notices,
              block.endOfRecording()),
          rateHz * (1 + ppm / 1e6),
          dueUs);
      notices = List.of();
      next = end;
    }
  }

  private long startUs(@Nullable Bookmark mark, long nowUs) {
    if (givenStartUs != null) {
      return givenStartUs;
    }
    return mark == null
        ? nowUs
        : mark.nextTimeUs() - new Timebase(rateHz, 0, ppm).wallUs(mark.nextSample());
  }

  private Simulation simulation(Block.Header header, Timebase timebase, long samples) {
    return new Simulation(
            header.subject(),
            header.recording(),
            channels,
            timebase,
            samples,
            Simulation.resting(seed, channels.size()))
        .plus(
            new Tone(toneHz, Pickup.everywhere(channels.size(), TONE_UV, TONE_RAD)),
            new Cues(Math.max(1, Math.round(CUE_EVERY_S * rateHz)), 0, List.of("cue")));
  }

  private static Map<String, String> parse(String source) {
    Map<String, String> given = new HashMap<>();
    String options = source.substring(source.indexOf(':') + 1);
    for (String option : options.isEmpty() ? new String[0] : options.split(",", -1)) {
      String[] parts = option.strip().split("=", 2);
      if (parts.length < 2 || !KEYS.contains(parts[0]) || given.put(parts[0], parts[1]) != null) {
        throw new SettingsException(
            "%s: '%s' is unknown or repeated; write sim: or, for example, sim:seed=1,tone=12. The keys are %s, and --rate, --channels and --seconds set the rest"
                .formatted(source, option, String.join(", ", KEYS)));
      }
    }
    return given;
  }

  private static Setting option(Map<String, String> given, String key) {
    return Setting.ofFlag("sim:" + key, given.get(key));
  }

  private static long startUs(Setting start) {
    try {
      Instant instant = Instant.parse(start.text());
      if (start.text().matches("\\d{4}-.*")) {
        return instant.getEpochSecond() * 1_000_000 + instant.getNano() / 1000;
      }
    } catch (DateTimeParseException e) {
      throw noTime(start);
    }
    throw noTime(start);
  }

  private static SettingsException noTime(Setting start) {
    return start.error("is '" + start.text() + "'; give a time such as 2026-01-05T09:30:00Z");
  }
}
