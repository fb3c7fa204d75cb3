package dev.phaselock.bridge.file.eeglab;

import static dev.phaselock.bridge.file.internal.mat.MatValue.get;

import dev.phaselock.bridge.file.Bytes;
import dev.phaselock.bridge.file.Contents;
import dev.phaselock.bridge.file.FileNames;
import dev.phaselock.bridge.file.Format;
import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.NumberType;
import dev.phaselock.bridge.file.RecordLayout;
import dev.phaselock.bridge.file.Rows;
import dev.phaselock.bridge.file.Signal;
import dev.phaselock.bridge.file.StoredSamples;
import dev.phaselock.bridge.file.Timeline;
import dev.phaselock.bridge.file.internal.StoredArray;
import dev.phaselock.bridge.file.internal.mat.MatFile;
import dev.phaselock.bridge.file.internal.mat.MatValue;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads continuous and epoched datasets. Epochs and 'boundary' events are kept apart by gaps. */
public final class EeglabFormat implements Format {
  private static final Set<String> NAMES =
      Set.of(
          "EEG",
          "nbchan",
          "pnts",
          "trials",
          "srate",
          "data",
          "chanlocs",
          "labels",
          "type",
          "event",
          "latency",
          "duration",
          "xmin",
          "urevent");

  @Override
  public List<String> extensions() {
    return List.of("set");
  }

  @Override
  public boolean hasMagic(String start) {
    return MatFile.hasMagic(start);
  }

  @Override
  public Path mainFile(Path file) {
    return FileNames.extension(file).equals("fdt")
        ? FileNames.sibling(file, "set").orElse(file)
        : file;
  }

  @Override
  public Contents read(Input input) throws IOException {
    Map<String, MatValue> eeg = dataset(MatFile.variables(input, NAMES::contains));
    if (eeg.isEmpty()) {
      throw input.error(
          "this MATLAB file is not a whole EEGLAB dataset; save it with pop_saveset, or for a plain array, end its name in .mat and give --layout");
    }
    List<Signal> signals = signals(input, eeg);
    double points = get(eeg, "pnts").asNumber();
    double epochs = get(eeg, "trials").asNumber();
    long count = (long) (points * (epochs > 1 ? epochs : 1));
    if (get(eeg, "data") instanceof MatValue.Complex) {
      throw input.error("its samples are complex; save the real signal");
    }
    StoredSamples samples =
        get(eeg, "data") instanceof MatValue.Numbers numbers
            ? embedded(input, numbers.array(), signals.size(), count)
            : separate(input, get(eeg, "data").asText(), signals.size(), count);
    return new EeglabContents(input, signals, samples, eeg);
  }

  /** Whether a .mat file is a dataset. */
  public static boolean isDataset(Map<String, MatValue> variables) {
    return !dataset(variables).isEmpty();
  }

  /** Its fields, or none. Since 2021, EEGLAB saves them as variables of their own. */
  private static Map<String, MatValue> dataset(Map<String, MatValue> variables) {
    Map<String, MatValue> eeg =
        get(variables, "EEG").asStructs().stream().findFirst().orElse(variables);
    return eeg.keySet().containsAll(List.of("srate", "nbchan", "pnts", "data")) ? eeg : Map.of();
  }

  private static List<Signal> signals(Input input, Map<String, MatValue> eeg) {
    int channels = input.channelCount(get(eeg, "nbchan").asNumber());
    List<Map<String, MatValue>> places = get(eeg, "chanlocs").asStructs();
    List<String> given = input.namesForUnnamed(places.size() >= channels ? 0 : channels);
    List<Signal> signals = new ArrayList<>();
    for (int c = 0; c < channels; c++) {
      Map<String, MatValue> place = places.size() >= channels ? places.get(c) : Map.of();
      // MNE's names for channels without a label.
      String name =
          place.isEmpty()
              ? "EEG " + Integer.toString(10_000 + c).substring(c < 1000 ? 2 : 1)
              : get(place, "labels").asText();
      signals.add(
          new Signal(
              given.isEmpty() ? name : given.get(c),
              get(place, "type").asText(),
              "uV",
              get(eeg, "srate").asNumber()));
    }
    return signals;
  }

  private static StoredSamples embedded(Input input, StoredArray data, int channels, long count) {
    if (data.count() % channels != 0 || data.count() / channels != count) {
      throw input.damaged("the size of EEG.data is not nbchan by pnts by trials");
    }
    return new EmbeddedSamples(data, channels, count);
  }

  private static StoredSamples separate(Input input, String name, int channels, long count)
      throws IOException {
    Path path =
        FileNames.companion(input, name, "fdt")
            .orElseThrow(
                () ->
                    input.error(
                        "its samples are in '"
                            + name
                            + "', which is missing; put it beside the .set file"));
    Bytes file = input.bytes(path);
    long rowBytes = (long) channels * Float.BYTES;
    // The older .dat files hold one channel after the other.
    boolean transposed = FileNames.extension(path).equals("dat");
    if (file.size() / rowBytes > count || (transposed && file.size() / rowBytes < count)) {
      throw input.error(
          "the size of "
              + FileNames.name(path)
              + " does not fit nbchan and pnts; copy both files again");
    }
    double[] gains = new double[channels];
    Arrays.fill(gains, 1);
    long rows = RecordLayout.wholeRecords(input, file.size(), rowBytes, count);
    return RecordLayout.ofOneType(
        file,
        0,
        transposed ? 1 : rows,
        transposed ? rows : 1,
        NumberType.FLOAT32,
        ByteOrder.LITTLE_ENDIAN,
        gains);
  }

  private record EmbeddedSamples(StoredArray data, int channels, long count)
      implements StoredSamples {
    @Override
    public Rows rows(int[] signals, double[] factors) throws IOException {
      InputStream in = data.values().stream();
      NumberType type = data.type();
      byte[] bytes = new byte[channels * type.bytes()];
      ByteBuffer row = ByteBuffer.wrap(bytes).order(data.order());
      return values -> {
        for (int at = 0; at < values.length; at += signals.length) {
          if (in.readNBytes(bytes, 0, bytes.length) < bytes.length) {
            throw new EOFException();
          }
          for (int c = 0; c < signals.length; c++) {
            values[at + c] = (float) (type.get(row, signals[c] * type.bytes()) * factors[c]);
          }
        }
      };
    }
  }

  private record EeglabContents(
      Input input, List<Signal> signals, StoredSamples samples, Map<String, MatValue> eeg)
      implements Contents {

    @Override
    public String format() {
      return "EEGLAB";
    }

    @Override
    public Timeline timeline(double rateHz) {
      return new Events(input, eeg, rateHz, samples.count()).timeline();
    }

    @Override
    public Rows rows(int[] chosen, double[] factors) throws IOException {
      return samples.rows(chosen, factors);
    }
  }
}
