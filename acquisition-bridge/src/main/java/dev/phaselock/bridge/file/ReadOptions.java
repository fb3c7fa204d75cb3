package dev.phaselock.bridge.file;

import java.io.Serializable;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about files. Null or empty leaves a choice to the file.
 *
 * @param rateHz the rate of a file that states none, or the choice among several
 * @param units the unit of the stored values, such as mV
 * @param channels the channels to read, or the names of columns that have none
 * @param stream the name, type or id of a stream in a file that has several, or {@code all}
 * @param zone the zone of times that a file states without one
 * @param subjectPattern a regular expression whose first group is the subject
 * @param layout the axes of an array, such as {@code channel,sample,target,block}
 * @param variable the array to read from a file that has several
 * @param onsetSeconds how far into each trial of an array its event lies
 * @param triggerMask the trigger lines that count, as bits
 * @param markerColumns the columns that make up a marker's text
 * @param people a regular expression that parts a channel's name into subject and channel
 * @param align the text of a marker that stands for the same instant in every recording
 * @param extraChannels channels to read beside the EEG, if the input has them
 */
public record ReadOptions(
    @Nullable Double rateHz,
    @Nullable String units,
    List<String> channels,
    @Nullable String stream,
    ZoneId zone,
    @Nullable String subject,
    @Nullable String subjectPattern,
    @Nullable String layout,
    @Nullable String variable,
    @Nullable Double onsetSeconds,
    @Nullable Long triggerMask,
    List<String> markerColumns,
    @Nullable String people,
    @Nullable String align,
    List<String> extraChannels)
    implements Serializable {

  public static final ReadOptions NONE =
      new ReadOptions(null, null, List.of(), null, ZoneOffset.UTC, null, null);

  public ReadOptions {
    channels = List.copyOf(channels);
    // Options that version 0.1.0 serialized lack these.
    markerColumns = List.copyOf(Objects.requireNonNullElse(markerColumns, List.of()));
    extraChannels = List.copyOf(Objects.requireNonNullElse(extraChannels, List.of()));
  }

  /** The {@code with} methods set the other options. */
  public ReadOptions(
      @Nullable Double rateHz,
      @Nullable String units,
      List<String> channels,
      @Nullable String stream,
      ZoneId zone,
      @Nullable String subject,
      @Nullable String subjectPattern) {
    this(
        rateHz,
        units,
        channels,
        stream,
        zone,
        subject,
        subjectPattern,
        null,
        null,
        null,
        null,
        List.of(),
        null,
        null,
        List.of());
  }

  /** Whether each stream of EEG is to be a subject. */
  public boolean readsAllStreams() {
    return "all".equalsIgnoreCase(stream);
  }

  public ReadOptions withRateHz(@Nullable Double value) {
    return changed(draft -> draft.rateHz = value);
  }

  public ReadOptions withChannels(List<String> value) {
    return changed(draft -> draft.channels = value);
  }

  public ReadOptions withStream(@Nullable String value) {
    return changed(draft -> draft.stream = value);
  }

  public ReadOptions withLayout(@Nullable String value) {
    return changed(draft -> draft.layout = value);
  }

  public ReadOptions withVariable(@Nullable String value) {
    return changed(draft -> draft.variable = value);
  }

  public ReadOptions withOnsetSeconds(@Nullable Double value) {
    return changed(draft -> draft.onsetSeconds = value);
  }

  public ReadOptions withTriggerMask(@Nullable Long value) {
    return changed(draft -> draft.triggerMask = value);
  }

  public ReadOptions withMarkerColumns(List<String> value) {
    return changed(draft -> draft.markerColumns = value);
  }

  public ReadOptions withPeople(@Nullable String value) {
    return changed(draft -> draft.people = value);
  }

  public ReadOptions withAlign(@Nullable String value) {
    return changed(draft -> draft.align = value);
  }

  public ReadOptions withExtraChannels(List<String> value) {
    return changed(draft -> draft.extraChannels = value);
  }

  private ReadOptions changed(Consumer<Draft> change) {
    Draft draft = new Draft();
    change.accept(draft);
    return draft.options();
  }

  /** A copy that can be changed. */
  private final class Draft {
    @Nullable Double rateHz = rateHz();
    List<String> channels = channels();
    @Nullable String stream = stream();
    @Nullable String layout = layout();
    @Nullable String variable = variable();
    @Nullable Double onsetSeconds = onsetSeconds();
    @Nullable Long triggerMask = triggerMask();
    List<String> markerColumns = markerColumns();
    @Nullable String people = people();
    @Nullable String align = align();
    List<String> extraChannels = extraChannels();

    ReadOptions options() {
      return new ReadOptions(
          rateHz,
          units,
          channels,
          stream,
          zone,
          subject,
          subjectPattern,
          layout,
          variable,
          onsetSeconds,
          triggerMask,
          markerColumns,
          people,
          align,
          extraChannels);
    }
  }
}
