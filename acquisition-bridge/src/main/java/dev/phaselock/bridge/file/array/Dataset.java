package dev.phaselock.bridge.file.array;

import static dev.phaselock.bridge.file.array.Axis.BLOCK;
import static dev.phaselock.bridge.file.array.Axis.CHANNEL;
import static dev.phaselock.bridge.file.array.Axis.SAMPLE;
import static dev.phaselock.bridge.file.array.Axis.TARGET;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * A public set of SSVEP trials, with what its authors state beside the files.
 *
 * @param onset the samples of a trial before its flicker starts
 * @param shapes those of the files as they are downloaded
 */
record Dataset(
    String name,
    List<Axis> axes,
    double rateHz,
    int onset,
    List<String> channels,
    int targets,
    List<long[]> shapes) {

  private static final List<String> TSINGHUA_CAP =
      List.of(
          """
          Fp1 Fpz Fp2 AF3 AF4 F7 F5 F3 F1 Fz F2 F4 F6 F8 FT7 FC5 FC3 FC1 FCz FC2 FC4 FC6 FT8
          T7 C5 C3 C1 Cz C2 C4 C6 T8 M1 TP7 CP5 CP3 CP1 CPz CP2 CP4 CP6 TP8 M2
          P7 P5 P3 P1 Pz P2 P4 P6 P8 PO7 PO5 PO3 POz PO4 PO6 PO8 CB1 O1 Oz O2 CB2"""
              .split("\\s"));

  /** Wang et al. 2017, Liu et al. 2020, and Nakanishi et al. 2015. */
  private static final List<Dataset> ALL =
      List.of(
          new Dataset(
              "benchmark",
              List.of(CHANNEL, SAMPLE, TARGET, BLOCK),
              250,
              125,
              TSINGHUA_CAP,
              40,
              List.of(new long[] {64, 1500, 40, 6})),
          new Dataset(
              "beta",
              List.of(CHANNEL, SAMPLE, BLOCK, TARGET),
              250,
              125,
              TSINGHUA_CAP,
              40,
              List.of(new long[] {64, 750, 4, 40}, new long[] {64, 1000, 4, 40})),
          new Dataset(
              "nakanishi",
              List.of(TARGET, CHANNEL, SAMPLE, BLOCK),
              256,
              38,
              List.of("PO7", "PO3", "POz", "PO4", "PO8", "O1", "Oz", "O2"),
              12,
              List.of(new long[] {12, 8, 1114, 15})));

  static Optional<Dataset> named(String layout) {
    return ALL.stream().filter(each -> each.name.equalsIgnoreCase(layout.strip())).findFirst();
  }

  /** A shape is only a hint, so it gives advice and sets nothing. */
  static Optional<Dataset> shaped(long[] shape) {
    return ALL.stream()
        .filter(each -> each.shapes.stream().anyMatch(own -> Arrays.equals(own, shape)))
        .findFirst();
  }

  static String names() {
    return ALL.stream().map(Dataset::name).collect(Collectors.joining(", "));
  }

  String advice() {
    return "it has the shape of the %s set, for which --layout %s gives the axes (%s), rate, channels and the flicker's onset at sample %d of each trial"
        .formatted(name, name, Axis.text(axes), onset);
  }
}
