package dev.phaselock.bridge.live;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.file.DeviceChannels;
import dev.phaselock.bridge.live.device.Chunk;
import dev.phaselock.bridge.live.device.Description;
import dev.phaselock.bridge.live.device.Device;
import dev.phaselock.bridge.live.device.HostClock;
import dev.phaselock.bridge.live.device.Link;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a device, and connects again, with back-off, whenever it fails or falls silent. */
final class DeviceSource implements Source {
  private static final long FIRST_PAUSE_US = 100_000;
  private static final long LONGEST_PAUSE_US = 3_000_000;
  private static final long SILENCE_US = 10_000_000;

  private static final long LONGEST_LOOK_US = 2_000_000;

  /** How long a bridge waits for its only device to give a first sample. */
  private static final long PATIENCE_US = 10_000_000;

  private final Device device;
  private @Nullable DeviceRecording recording;
  private long pauseUs = FIRST_PAUSE_US;
  private boolean everRead;
  private String problem = "";

  DeviceSource(Device device) {
    this.device = device;
  }

  @Override
  public void run(SourcePublisher outlet, Pace pace) {
    long startUs = HostClock.steadyUs();
    double patienceUs = outlet.isWorthWaitingFor() ? pace.seconds() * 1e6 : PATIENCE_US;
    try {
      while (goesOn(outlet)) {
        try (Link link = device.connect(outlet::report)) {
          endIfChanged(link.description(), outlet);
          read(link, recording == null ? begin(link, outlet, pace) : recording, outlet);
        } catch (IOException | InputException | SettingsException e) {
          boolean hopeless =
              !(e instanceof IOException) || (double) (HostClock.steadyUs() - startUs) > patienceUs;
          if (hopeless && !everRead) {
            throw new InputException(reason(e, outlet), e);
          }
          retry(reason(e, outlet), outlet);
        }
      }
      if (!everRead && !problem.isEmpty()) {
        throw new InputException(problem);
      }
    } finally {
      if (recording != null) {
        recording.end();
      }
    }
  }

  private boolean goesOn(SourcePublisher outlet) {
    return !outlet.isStopping() && (recording == null || !recording.isOver(HostClock.steadyUs()));
  }

  /** A recording's channels and rate never change, so a device that has changed starts another. */
  private void endIfChanged(Description description, SourcePublisher outlet) {
    if (recording != null && !recording.description.equals(description)) {
      outlet.report("its channels or rate have changed, so a new recording begins");
      recording.end();
      recording = null;
    }
  }

  /** The first second is held back anyway, so waiting for it delays no sample. */
  private DeviceRecording begin(Link link, SourcePublisher outlet, Pace pace) throws IOException {
    Description description = link.description();
    // Settings that do not fit the device must fail before any sample has come.
    DeviceRecording.choose(description, outlet.settings, List.of());
    List<Chunk> first = new ArrayList<>();
    DeviceRecording begun;
    try {
      long endUs = HostClock.steadyUs() + LONGEST_LOOK_US;
      double wanted =
          DeviceChannels.dependsOnValues(description.signals()) ? description.rateHz() : 0;
      while (wanted > 0 && HostClock.steadyUs() < endUs && goesOn(outlet)) {
        for (Chunk chunk : link.read()) {
          first.add(chunk);
          wanted -= chunk.count();
        }
      }
    } finally {
      everRead |= !first.isEmpty();
      begun =
          new DeviceRecording(
              description, first, outlet, pace.inRealTime(), HostClock::wallOffsetUs);
      recording = begun;
      begun.accept(first, HostClock.steadyUs());
    }
    return begun;
  }

  private void read(Link link, DeviceRecording into, SourcePublisher outlet) throws IOException {
    long silenceUs = SILENCE_US + Math.round(2e6 / link.description().rateHz());
    long heardUs = HostClock.steadyUs();
    while (goesOn(outlet)) {
      List<Chunk> chunks = link.read();
      long nowUs = HostClock.steadyUs();
      if (!chunks.isEmpty()) {
        if (!problem.isEmpty()) {
          outlet.report("connected");
        }
        heardUs = nowUs;
        everRead = true;
        pauseUs = FIRST_PAUSE_US;
        problem = "";
      } else if (nowUs - heardUs > silenceUs) {
        throw new IOException(
            "no samples came for " + silenceUs / 1_000_000 + " s; check the device");
      }
      link.takeWarnings().forEach(into::warn);
      into.accept(chunks, nowUs);
    }
  }

  private void retry(String reason, SourcePublisher outlet) {
    if (recording != null) {
      recording.disconnected(reason);
    }
    if (!reason.equals(problem)) {
      outlet.report(reason + ". Trying again");
    }
    problem = reason;
    outlet.pause(pauseUs);
    pauseUs = Math.min(2 * pauseUs, LONGEST_PAUSE_US);
  }

  /** The message without the source's name, which the outlet adds. */
  private static String reason(Exception failure, SourcePublisher outlet) {
    String message = String.valueOf(failure.getMessage());
    String name = outlet.settings.source() + ": ";
    return message.startsWith(name) ? message.substring(name.length()) : message;
  }
}
