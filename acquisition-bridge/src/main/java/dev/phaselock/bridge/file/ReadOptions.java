package dev.phaselock.bridge.file;

import java.io.Serializable;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about files. Null or empty leaves a choice to the file.
 *
 * @param rateHz the rate of a file that states none, or the choice among several
 * @param units the unit of the stored values, such as mV
 * @param channels the channels to read, or the names of columns that have none
 * @param stream the name, type or id of a stream in a file that has several
 * @param zone the zone of times that a file states without one
 * @param subjectPattern a regular expression whose first group is the subject
 */
public record ReadOptions(
    @Nullable Double rateHz,
    @Nullable String units,
    List<String> channels,
    @Nullable String stream,
    ZoneId zone,
    @Nullable String subject,
    @Nullable String subjectPattern)
    implements Serializable {

  public static final ReadOptions NONE =
      new ReadOptions(null, null, List.of(), null, ZoneOffset.UTC, null, null);

  public ReadOptions {
    channels = List.copyOf(channels);
  }
}
