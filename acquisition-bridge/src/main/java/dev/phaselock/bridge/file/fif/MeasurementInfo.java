package dev.phaselock.bridge.file.fif;

import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.NumberType;
import dev.phaselock.bridge.file.Signal;
import dev.phaselock.bridge.file.Timeline;
import dev.phaselock.bridge.text.ForeignText;
import dev.phaselock.bridge.text.TextFiles;
import dev.phaselock.schemas.Limits;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What MNE calls the info. The block about the subject is never read.
 *
 * @param date the time of the acquisition's sample 0, which cropping leaves as it was
 * @param unprojected whether a projector of EEG channels is stored, but not applied
 */
record MeasurementInfo(
    double rateHz, @Nullable Instant date, List<Channel> channels, boolean unprojected) {
  private static final int INFO_BLOCK = 101;
  private static final int CHANNEL_BLOCK = 113;
  private static final int PROJECTOR_BLOCK = 314;
  private static final int BAD_BLOCK = 359;

  private static final int PARENT_FILE_ID = 109;
  private static final int PARENT_BLOCK_ID = 110;
  private static final int RATE = 201;
  private static final int CHANNEL = 203;
  private static final int DATE = 204;
  private static final int LONG_NAME = 258;
  private static final int PROJECTED_NAMES = 3417;
  private static final int NAMES = 3507;
  private static final int PROJECTOR_ACTIVE = 3560;

  private static final int CHANNEL_BYTES = 96;
  private static final int ID_BYTES = 20;

  /** A stored value times {@code cal} is in the unit. Continuous files multiply by range too. */
  record Channel(String name, int kind, int unit, double range, double cal, boolean bad) {
    private static final int VOLT = 107;
    private static final int VOLT_PER_SQUARE_METRE = 117;

    /** On the scalp, in depth, from a stimulator's lead, or on the cortex. */
    boolean isEeg() {
      return kind == 2 || kind == 802 || kind == 803 || kind == 902;
    }

    boolean isStimulus() {
      return kind == 3;
    }

    Signal signal(double rateHz, double gain) {
      String type =
          switch (kind) {
            case 3 -> "TRIGGER";
            case 202 -> "EOG";
            case 302 -> "EMG";
            case 402 -> "ECG";
            default -> isEeg() ? "EEG" : Signal.NOT_EEG;
          };
      String unitName =
          switch (unit) {
            case VOLT -> "V";
            case VOLT_PER_SQUARE_METRE -> "V/m2";
            default -> kind == 1 || kind == 301 ? "T" : "";
          };
      String problem = gain != 0 && Double.isFinite(gain) ? "" : "its calibration is " + gain;
      return new Signal(name, type, unitName, rateHz, problem, bad);
    }
  }

  static MeasurementInfo read(Input input, Node root) throws IOException {
    Node info =
        root.block(INFO_BLOCK)
            .orElseThrow(() -> input.damaged("it does not describe its channels"));
    List<Channel> channels = channels(input, info);
    return new MeasurementInfo(
        info.number(RATE, Double.NaN), date(info), channels, isUnprojected(info, channels));
  }

  private static List<Channel> channels(Input input, Node info) throws IOException {
    List<Tag> tags = info.tags().stream().filter(tag -> tag.kind() == CHANNEL).toList();
    input.channelCount(tags.size());
    Set<String> bad = new HashSet<>();
    Optional<Node> declared = info.block(BAD_BLOCK);
    if (declared.isPresent()) {
      bad.addAll(declared.get().texts(NAMES, Limits.MAX_CHANNELS));
    }
    // The record of a channel has room for 15 letters. Longer names follow in blocks.
    List<Node> extended = info.blocks(CHANNEL_BLOCK);
    List<Channel> channels = new ArrayList<>();
    for (Tag tag : tags) {
      if (tag.size() < CHANNEL_BYTES) {
        throw input.damaged("the record of channel " + (channels.size() + 1) + " is too short");
      }
      byte[] bytes = tag.file().read(tag.position(), CHANNEL_BYTES).array();
      ByteBuffer data = ByteBuffer.wrap(bytes);
      String shortName = TextFiles.field(bytes, 80, 16);
      String longName =
          extended.size() == tags.size() ? extended.get(channels.size()).text(LONG_NAME) : "";
      String name =
          longName.isEmpty() ? shortName : ForeignText.shortened(longName, Limits.MAX_NAME_CHARS);
      channels.add(
          new Channel(
              name,
              data.getInt(8),
              data.getInt(72),
              data.getFloat(12),
              data.getFloat(16),
              bad.contains(name) || bad.contains(shortName)));
    }
    return channels;
  }

  private static @Nullable Instant date(Node info) throws IOException {
    double[] stamp = info.numbers(DATE);
    Optional<Tag> id = info.tag(PARENT_BLOCK_ID).or(() -> info.tag(PARENT_FILE_ID));
    if (stamp.length == 0 && id.isPresent() && id.get().size() == ID_BYTES) {
      ByteBuffer data = id.get().data();
      stamp = new double[] {data.getInt(12), data.getInt(16)};
    }
    return instant(stamp);
  }

  /** Seconds, and perhaps microseconds. MNE spells "no date" as 0 and the largest integer. */
  static @Nullable Instant instant(double[] stamp) {
    double micros = stamp.length > 1 ? stamp[1] : 0;
    if (stamp.length == 0
        || !(Math.abs(stamp[0]) < Timeline.MAX_SECONDS && Math.abs(micros) < 1e6)) {
      return null;
    }
    double whole = Math.floor(stamp[0]);
    return Instant.ofEpochSecond(
        (long) whole, 1000 * Math.round((stamp[0] - whole) * 1e6 + micros));
  }

  private static boolean isUnprojected(Node info, List<Channel> channels) throws IOException {
    for (Node projector : info.blocks(PROJECTOR_BLOCK)) {
      if (projector.number(PROJECTOR_ACTIVE, 0) == 0) {
        Set<String> names = new HashSet<>(projector.texts(PROJECTED_NAMES, Limits.MAX_CHANNELS));
        if (channels.stream().anyMatch(each -> each.isEeg() && names.contains(each.name()))) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether another file can be a later part of this one. */
  boolean isContinuedBy(MeasurementInfo other) {
    return rateHz == other.rateHz
        && Objects.equals(date, other.date)
        && channels.equals(other.channels);
  }

  /** The type of the samples in a tag. */
  static NumberType sampleType(Input input, Tag samples) {
    NumberType type = samples.numberType();
    if (type == null) {
      throw input.error(
          samples.isComplex()
              ? "its samples are complex; save the signal from before apply_hilbert()"
              : "its samples are of the unknown type %d; save it again with MNE"
                  .formatted(samples.type()));
    }
    return type;
  }
}
