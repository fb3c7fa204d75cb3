package dev.phaselock.bridge.simulator;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Marker;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One simulated recording: the sum of its components, which are also its truth.
 *
 * @param samples its length
 */
public record Simulation(
    String subject,
    String recording,
    List<String> channels,
    Timebase timebase,
    long samples,
    List<Component> components) {
  private static final List<String> MONTAGE =
      List.of(
          "C3", "C4", "Cz", "Fz", "Pz", "O1", "O2", "Oz", "POz", "Fp1", "Fp2", "F3", "F4", "F7",
          "F8", "T7", "T8", "P3", "P4", "P7", "P8", "PO3", "PO4", "PO7", "PO8", "FC1", "FC2", "FC5",
          "FC6", "CP1", "CP2", "CPz");

  /** Names of the 10-10 system, and after 32 of those {@code E33} and so on. */
  public static List<String> montage(int channels) {
    return IntStream.range(0, channels)
        .mapToObj(c -> c < MONTAGE.size() ? MONTAGE.get(c) : "E" + (c + 1))
        .toList();
  }

  /** What any recording has: 1/f noise, 5 µV of mains at 50 Hz, and offsets of up to 20 mV. */
  public static List<Component> nuisances(long seed, int channels, double backgroundRmsUv) {
    return List.of(
        new Background(Noise.split(seed, 0), backgroundRmsUv),
        new Tone(50, Pickup.everywhere(channels, 5, Math.PI * Noise.uniform(seed, 1))),
        new Offsets(Noise.split(seed, 2), 20_000));
  }

  /** Nuisances with 10 µV of noise, and 15 µV of alpha that lags 20° more on each channel. */
  public static List<Component> resting(long seed, int channels) {
    List<Pickup> pickups =
        IntStream.range(0, channels)
            .mapToObj(c -> new Pickup(c, 15, Math.toRadians(-20.0 * c)))
            .toList();
    List<Component> all = new ArrayList<>(nuisances(seed, channels, 10));
    all.add(Rhythm.of(Noise.split(seed, 3), 10, 0.2, pickups));
    return List.copyOf(all);
  }

  /** This recording with further components. */
  public Simulation plus(Component... more) {
    List<Component> all = Stream.concat(components.stream(), Stream.of(more)).toList();
    return new Simulation(subject, recording, channels, timebase, samples, all);
  }

  /** The components of one kind. */
  public <C extends Component> List<C> components(Class<C> kind) {
    return components.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  /** The whole recording, as fast as it is asked for. */
  public BlockSource open(int blockSamples) {
    return new BlockSource() {
      private long next;
      private boolean ended;

      @Override
      public @Nullable Block next() {
        if (ended) {
          return null;
        }
        Block block = block(next, blockSamples);
        next = block.endSample();
        ended = block.endOfRecording();
        return block;
      }

      @Override
      public void close() {}
    };
  }

  /** The block that starts at any sample. It is shorter where the recording ends. */
  public Block block(long firstSample, int blockSamples) {
    int count = (int) Math.min(blockSamples, samples - firstSample);
    int width = channels.size();
    double[][] channelsUv = new double[width][count];
    List<Marker> markers = new ArrayList<>();
    for (Component component : components) {
      component.addTo(channelsUv, firstSample, timebase);
      markers.addAll(component.markers(firstSample, firstSample + count, timebase));
    }
    markers.sort(Comparator.comparingLong(Marker::sample));
    float[] samplesUv = new float[count * width];
    for (int c = 0; c < width; c++) {
      for (int n = 0; n < count; n++) {
        samplesUv[n * width + c] = (float) channelsUv[c][n];
      }
    }
    return new Block(
        new Block.Header(subject, recording, "simulator", timebase.rateHz(), channels),
        firstSample,
        timebase.wallUs(firstSample),
        samplesUv,
        markers,
        List.of(),
        firstSample + count == samples);
  }
}
