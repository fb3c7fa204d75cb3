package dev.phaselock.bridge.file;

import dev.phaselock.schemas.Notice;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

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

  /** Chooses by types and names alone. */
  public static DeviceChannels choose(String device, List<Signal> signals, ReadOptions options) {
    return choose(device, signals, options, new float[0]);
  }

  /** {@code firstSamples} holds every signal of one sample, then of the next. */
  public static DeviceChannels choose(
      String device, List<Signal> signals, ReadOptions options, float[] firstSamples) {
    try (Input input = new Input(device, Path.of(""), options)) {
      Selection chosen =
          new ChannelChoice(input, options, signals)
              .select(wanted -> ChannelClassifier.bySignal(firstSamples, signals.size(), wanted));
      return new DeviceChannels(
          chosen.names(),
          chosen.signals(),
          chosen.microvoltsPerUnit(),
          chosen.triggers(),
          input.notices());
    } catch (IOException e) {
      throw Input.unreadable(device, e);
    }
  }

  /** Whether the first samples could change the choice. */
  public static boolean dependsOnValues(List<Signal> signals) {
    return IntStream.range(0, signals.size()).anyMatch(new ChannelClassifier(signals)::isDoubtful);
  }
}
