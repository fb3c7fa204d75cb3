package dev.phaselock.cli.plots;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phaselock.bridge.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Turns frames into each channel's values over time. */
final class Traces {
  private static final int MAX_CHANNELS = 256;
  private static final int MAX_ROWS_PER_INSTANT = 2048;
  private static final int MAX_PHASE_ROWS = 12_000;
  private static final int MIN_INSTANTS = 16;

  private Traces() {}

  /** One series, or one for each frequency of a phase window. */
  static List<ObjectNode> of(Plot plot, String name, List<Frame> all, boolean live) {
    Frame last = all.get(all.size() - 1);
    int most =
        plot == Plot.PHASE && !live
            ? Math.max(MIN_INSTANTS, MAX_PHASE_ROWS / last.size)
            : all.size();
    List<Frame> frames = evenly(all.stream().filter(each -> each.size == last.size).toList(), most);
    int slots = last.rowsPerChannel();
    int channels = Math.min(MAX_CHANNELS, last.size / slots);
    List<ObjectNode> series = new ArrayList<>();
    for (int slot = 0; slot < slots && (slot + 1) * channels <= MAX_ROWS_PER_INSTANT; slot++) {
      int[] rows = rows(slot, slots, channels);
      ObjectNode json = JsonNodeFactory.instance.objectNode().put("name", name);
      List<String> measures = last.measures;
      if (plot == Plot.PHASE) {
        boolean fixed = hasOneFrequency(frames, rows);
        json.put(
            "name",
            fixed
                ? Numbers.plain(last.column("frequency_hz")[slot]) + " Hz"
                : "peak " + (slot + 1));
        // A peak's frequency moves, so no reference tone locks its phase.
        measures =
            fixed
                ? List.of("amplitude_uv", "locked_phase_deg")
                : List.of("amplitude_uv", "phase_deg", "frequency_hz");
      }
      json.put("allChannels", last.size / slots).put("thinned", frames.size() < all.size());
      series.add(fill(json, frames, rows, measures));
    }
    return series;
  }

  private static int[] rows(int slot, int slots, int channels) {
    return IntStream.range(0, channels).map(channel -> channel * slots + slot).toArray();
  }

  private static ObjectNode fill(
      ObjectNode json, List<Frame> frames, int[] rows, List<String> measures) {
    ArrayNode names = json.putArray("channels");
    IntStream.of(rows).forEach(row -> names.add(Texts.channel(frames.get(0).first[row])));
    ArrayNode times = json.putArray("t");
    frames.forEach(frame -> times.add(Math.rint(frame.timeS * 1e5) / 1e5));
    ObjectNode values = json.putObject("values");
    for (String measure : measures) {
      float[][] columns = frames.stream().map(each -> each.column(measure)).toArray(float[][]::new);
      ArrayNode byChannel = values.putArray(measure);
      float[] trace = new float[columns.length];
      for (int row : rows) {
        for (int n = 0; n < trace.length; n++) {
          trace[n] = columns[n][row];
        }
        byChannel.add(Packed.of(trace));
      }
    }
    return json;
  }

  private static boolean hasOneFrequency(List<Frame> frames, int[] rows) {
    float hz = frames.get(0).column("frequency_hz")[rows[0]];
    for (Frame frame : frames) {
      float[] frequenciesHz = frame.column("frequency_hz");
      for (int row : rows) {
        if (frequenciesHz[row] != hz) {
          return false;
        }
      }
    }
    return true;
  }

  /** Every n-th frame, ending with the last. */
  private static List<Frame> evenly(List<Frame> frames, int most) {
    int stride = (frames.size() + most - 1) / most;
    return IntStream.range(0, frames.size())
        .filter(n -> (frames.size() - 1 - n) % stride == 0)
        .mapToObj(frames::get)
        .toList();
  }
}
