package dev.phaselock.bridge.file.fif;

import dev.phaselock.bridge.file.Contents;
import dev.phaselock.bridge.file.FileNames;
import dev.phaselock.bridge.file.Format;
import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.Rows;
import dev.phaselock.bridge.file.Signal;
import dev.phaselock.bridge.file.Timeline;
import dev.phaselock.bridge.file.fif.MeasurementInfo.Channel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads what MNE's Raw.save and Epochs.save write. */
public final class FifFormat implements Format {
  /** MNE's endings for the other things that it keeps in this format. */
  private static final Pattern NO_RECORDING =
      Pattern.compile(
          "(?i)(?:.*[-_])?(?:annot|ave|bem|cov|dig|eve|fiducials|fwd|head|ica|info|inv|montage|proj|sol|src|trans)");

  @Override
  public List<String> extensions() {
    return List.of("fif");
  }

  /** The file's id comes first: tag 100, of type 31, with 20 bytes. */
  @Override
  public boolean hasMagic(String start) {
    return start.startsWith("\0\0\0\144\0\0\0\37\0\0\0\24");
  }

  @Override
  public boolean isRecording(Input input) throws IOException {
    return !NO_RECORDING.matcher(FileNames.stem(input.path())).matches() && !Parts.isLater(input);
  }

  @Override
  public Contents read(Input input) throws IOException {
    List<Node> parts = Parts.read(input);
    boolean epoched = EpochsBody.block(parts.get(0)).isPresent();
    if (!epoched && RawBody.block(parts.get(0)).isEmpty()) {
      throw input.error(
          "this FIF file holds neither continuous samples nor epochs; open one that Raw.save or Epochs.save wrote");
    }
    MeasurementInfo measurement = MeasurementInfo.read(input, parts.get(0));
    for (Node part : parts.subList(1, parts.size())) {
      if (!measurement.isContinuedBy(MeasurementInfo.read(input, part))) {
        throw input.error("its parts are of different recordings; copy them all again");
      }
    }
    if (measurement.unprojected()) {
      input.warn(
          "it has projectors that are not applied, and are not applied here; to have them, call apply_proj() before saving");
    }
    Body body =
        epoched
            ? new EpochsBody(input, measurement, parts)
            : new RawBody(input, measurement, parts);
    return contents(input, measurement, body);
  }

  /** Stimulus channels are left out where they would repeat markers. */
  private static Contents contents(Input input, MeasurementInfo measurement, Body body) {
    List<Channel> channels = measurement.channels();
    // Neuromag has a channel for each line, and one with all their bits. MNE reads that one.
    String combined =
        Stream.of("STI101", "STI 014")
            .filter(
                name -> channels.stream().anyMatch(c -> c.isStimulus() && c.name().equals(name)))
            .findFirst()
            .orElse("");
    List<Signal> signals = new ArrayList<>();
    int[] places = new int[channels.size()];
    for (int c = 0; c < places.length; c++) {
      Channel channel = channels.get(c);
      if (channel.isStimulus() && body instanceof EpochsBody) {
        input.skip(channel.name(), "a trigger channel; the epochs' events give the markers");
      } else if (channel.isStimulus()
          && !combined.isEmpty()
          && !channel.name().equals(combined)
          && channel.name().matches("STI ?\\d+")) {
        input.skip(channel.name(), "a trigger channel; " + combined + " gives the markers");
      } else {
        places[signals.size()] = c;
        signals.add(channel.signal(measurement.rateHz(), body.gain(channel)));
      }
    }
    if (signals.isEmpty()) {
      throw input.error("it has only trigger channels; save it with its EEG");
    }
    return new FifContents(signals, places, body);
  }

  private record FifContents(List<Signal> signals, int[] places, Body body) implements Contents {
    @Override
    public String format() {
      return "FIF";
    }

    @Override
    public Timeline timeline(double rateHz) throws IOException {
      return body.timeline();
    }

    @Override
    public boolean countsThroughGaps() {
      return body instanceof RawBody raw && raw.hasSkips();
    }

    @Override
    public Rows rows(int[] chosen, double[] factors) throws IOException {
      return body.samples().rows(Arrays.stream(chosen).map(c -> places[c]).toArray(), factors);
    }
  }
}
