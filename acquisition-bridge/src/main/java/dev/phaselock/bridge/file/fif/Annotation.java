package dev.phaselock.bridge.file.fif;

import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.Timeline;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** One of MNE's annotations, in samples from the file's first. */
record Annotation(long position, double length, String text) {
  private static final int BLOCK = 3810;
  private static final int ORIGIN = 204;
  private static final int TEXTS = 206;
  private static final int ONSETS = 3568;
  private static final int ENDS = 3569;

  /** What concatenate_raws leaves between recordings, EEGLAB at a cut, and Recorder at a pause. */
  private static final Set<String> JOINTS =
      Set.of("EDGE boundary", "BAD boundary", "boundary", "New Segment/");

  boolean isJoint() {
    return JOINTS.contains(text);
  }

  /** In order, with a joint before what shares its sample, and cropped to the samples as in MNE. */
  static List<Annotation> read(
      Input input,
      Node root,
      MeasurementInfo measurement,
      long firstSample,
      long end,
      Timeline limits)
      throws IOException {
    Optional<Node> block = root.block(BLOCK);
    if (block.isEmpty()) {
      return List.of();
    }
    double[] onsets = block.get().numbers(ONSETS);
    limits.expectMarkers(onsets.length);
    double[] ends = block.get().numbers(ENDS);
    List<String> texts = block.get().texts(TEXTS, onsets.length);
    if (ends.length != onsets.length || (texts.size() != onsets.length && !texts.isEmpty())) {
      throw input.damaged("its annotations do not all have an onset, an end and a text");
    }
    double rateHz = measurement.rateHz();
    double zero = zero(block.get(), measurement, firstSample);
    List<Annotation> annotations = new ArrayList<>();
    for (int i = 0; i < onsets.length; i++) {
      String text = texts.isEmpty() ? "" : texts.get(i);
      double from = zero + onsets[i] * rateHz;
      double to = Math.min((double) end, zero + ends[i] * rateHz);
      // EEGLAB's boundary lies half-way between two samples.
      double position = Math.max(0, Math.rint(JOINTS.contains(text) ? from + 0.25 : from));
      if (position <= (double) end && to >= -0.5) {
        annotations.add(new Annotation((long) position, to - Math.max(0, from), text));
        warnIfCoarse(input, onsets[i], rateHz);
      }
    }
    annotations.sort(
        Comparator.comparingLong(Annotation::position).thenComparing(each -> !each.isJoint()));
    return annotations;
  }

  /** The position from which the onsets count. */
  private static double zero(Node block, MeasurementInfo measurement, long firstSample)
      throws IOException {
    Instant date = measurement.date();
    Instant origin = MeasurementInfo.instant(block.numbers(ORIGIN));
    if (date == null) {
      return (double) -firstSample;
    }
    if (origin == null) {
      return 0;
    }
    Duration lead = Duration.between(date, origin);
    return (lead.toSeconds() + lead.toNanosPart() * 1e-9) * measurement.rateHz() - firstSample;
  }

  private static void warnIfCoarse(Input input, double onset, double rateHz) {
    if (Math.ulp((float) onset) * rateHz > 1) {
      input.warn(
          "FIF keeps seven digits of an onset, so its late annotations may be a sample or more off");
    }
  }
}
