package dev.phaselock.bridge.file;

import dev.phaselock.schemas.Notice;
import java.nio.file.Path;
import java.util.List;

/**
 * The channels to take from a device, chosen by the same rules as a file's.
 *
 * @param columns where each of {@code names} stands among the device's channels
 * @param triggers where the trigger channels stand
 * @param notices what is left out, and why
 */
public record DeviceChannels(
    List<String> names,
    int[] columns,
    double[] microvoltsPerUnit,
    List<Integer> triggers,
    List<Notice> notices) {

  public static DeviceChannels choose(String device, List<Signal> signals, ReadOptions options) {
    try (Input input = new Input(device, Path.of(""), options)) {
      Selection chosen = new ChannelChoice(input, signals).select();
      return new DeviceChannels(
          chosen.names(),
          chosen.signals(),
          chosen.microvoltsPerUnit(),
          chosen.triggers(),
          input.notices());
    }
  }
}
