package dev.phaselock.cli.classify;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.bridge.text.Setting;
import dev.phaselock.dsp.locking.Pairs;
import dev.phaselock.jobs.analytic.AnalyticFeature;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.locking.PlvFeature;
import dev.phaselock.jobs.replay.StrictReplay;
import dev.phaselock.jobs.stage.KeptMarkers;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.ChannelNames;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.avro.PlvWindow;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * One way to measure the windows, by the job's own stages.
 *
 * @param snrDb of the added noise, or NaN for none
 */
public record Condition(Setup setup, int ensemble, double snrDb) {

  /** One filter and the configured ensemble, each without noise and then with it. */
  public static List<Condition> all(Config config, double snrDb) {
    Setup setup = config.parse();
    Setting root = config.yaml().root();
    int configured = AnalyticFeature.ensemble(root.get("analytic"));
    List<Condition> conditions = new ArrayList<>();
    for (double noise : new double[] {Double.NaN, snrDb}) {
      for (int ensemble : IntStream.of(1, configured).distinct().toArray()) {
        AnalyticFeature analytic = new AnalyticFeature(root.get("analytic"), ensemble, false);
        PlvFeature plv = new PlvFeature(root.get("plv"), setup.with(List.of(analytic)));
        conditions.add(new Condition(setup.with(List.of(analytic, plv)), ensemble, noise));
      }
    }
    return conditions;
  }

  /** Such as {@code ensemble-noise}. */
  public String name() {
    return (ensemble == 1 ? "single" : "ensemble") + (Double.isNaN(snrDb) ? "" : "-noise");
  }

  /** Every window that lies within a segment, by its marker. A value that it lacks is NaN. */
  public Map<Marker, Window> windows(RecordingFile file) {
    Map<Marker, Window> windows = new TreeMap<>(KeptMarkers.BY_START);

    try (BlockSource blocks = Double.isNaN(snrDb) ? file.open(0) : new NoisySource(file, snrDb)) {
      StrictReplay.run(
          setup,
          blocks,
          record -> {
            if (record instanceof PlvWindow band) {
              add(band, windows);
            }
          });
    }

    return windows;
  }

  private static void add(PlvWindow band, Map<Marker, Window> windows) {
    Window window =
        windows.computeIfAbsent(
            new Marker(band.getStartSample(), band.getLength(), band.getLabel()),
            marker ->
                new Window(
                    marker.text(), (double) marker.length() / band.getRateHz(), new TreeMap<>()));
    List<String> names = band.getChannels().stream().map(ChannelNames::canonical).toList();
    new Pairs(names.size(), band.getPairs())
        .forEach(
            (pair, a, b) -> {
              List<String> ends = List.of(names.get(a), names.get(b)).stream().sorted().toList();
              window.plv().put(band.getBand() + " " + ends, band.getPlv().get(pair));
            });
  }
}
