package dev.phaselock.cli.files;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.file.TriggerMask;
import dev.phaselock.bridge.file.Units;
import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.bridge.text.Setting;
import dev.phaselock.bridge.text.Yaml;
import dev.phaselock.schemas.Limits;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that reads recordings, as a picocli mixin. */
public final class ReadFlags {
  @Option(
      names = "--rate",
      paramLabel = "HZ",
      description = "The sampling rate, where the input states none or has several.")
  private @Nullable Double rateHz;

  @Option(
      names = "--units",
      paramLabel = "UNIT",
      description = "uV, mV, V or nV, where the input's unit is missing, unknown or wrong.")
  private @Nullable String units;

  @Option(
      names = "--channels",
      paramLabel = "NAME",
      split = ",",
      description = "The channels to read (default: all EEG), or names for unnamed ones.")
  private List<String> channels = new ArrayList<>();

  @Option(
      names = "--stream",
      paramLabel = "NAME",
      description = "The name, type or id of the stream to read from an XDF file, or all.")
  private @Nullable String stream;

  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description = "The time zone of file headers, such as Europe/Oslo (default: UTC).")
  private @Nullable String zone;

  @Option(names = "--subject", paramLabel = "ID", description = "The subject of every input.")
  private @Nullable String subject;

  @Option(
      names = "--subject-pattern",
      paramLabel = "REGEX",
      description = "Its first group in a file's name or path is the subject, such as '(S\\d+)R'.")
  private @Nullable String subjectPattern;

  @Option(
      names = "--layout",
      paramLabel = "AXES",
      description =
          "The axes of a MAT or NPY array, such as channel,sample,target,block;"
              + " or benchmark, beta or nakanishi.")
  private @Nullable String layout;

  @Option(
      names = "--variable",
      paramLabel = "NAME",
      description = "The array to read from a file that has several.")
  private @Nullable String variable;

  @Option(
      names = "--onset",
      paramLabel = "TIME",
      description = "How far into each trial of an array its event lies, such as 500ms.")
  private @Nullable String onset;

  @Option(
      names = "--extra-channels",
      paramLabel = "NAME",
      split = ",",
      description =
          "Channels to read beside the EEG, such as GSR; they enter no average reference.")
  private List<String> extraChannels = new ArrayList<>();

  @Option(
      names = "--trigger-mask",
      paramLabel = "N",
      description = "The trigger lines that count, as bits: 255 or 0xFF for the first eight.")
  private @Nullable String triggerMask;

  @Option(
      names = "--marker-column",
      paramLabel = "NAME",
      split = ",",
      description = "The columns of events.tsv, or of a text file, that name a marker.")
  private List<String> markerColumns = new ArrayList<>();

  @Option(
      names = "--people",
      paramLabel = "REGEX",
      description =
          "Parts one file among subjects: in a channel's name, its first group is the subject"
              + " and its second the channel, such as '(\\d)-(.*)'.")
  private @Nullable String people;

  @Option(
      names = "--align",
      paramLabel = "TEXT",
      description =
          "Takes the first such marker as the same instant in every recording,"
              + " and corrects drift where it recurs.")
  private @Nullable String align;

  /** The same, with the channels that a configuration names, whether they count as EEG or not. */
  public ReadOptions options(Yaml configuration) {
    return options()
        .withExtraChannels(
            Stream.concat(extraChannels.stream(), ConfiguredChannels.in(configuration).stream())
                .toList());
  }

  /** Throws {@link SettingsException} if a value is wrong. */
  public ReadOptions options() {
    if (rateHz != null && !Limits.allowsRate(rateHz)) {
      throw new SettingsException(
          "--rate is %s; give %s to %s Hz"
              .formatted(
                  Numbers.precise(rateHz),
                  Numbers.precise(Limits.MIN_RATE_HZ),
                  Numbers.precise(Limits.MAX_RATE_HZ)));
    }
    if (units != null && !Units.isVoltage(units)) {
      throw new SettingsException("--units is '" + units + "'; give uV, mV, V or nV");
    }
    if (subject != null && (subject.isBlank() || subject.length() > Limits.MAX_NAME_CHARS)) {
      throw new SettingsException(
          "--subject must have 1 to " + Limits.MAX_NAME_CHARS + " characters");
    }
    List<String> names = names("--channels", channels, "C3,C4");
    checkPattern(
        "--subject-pattern",
        subjectPattern,
        1,
        "has no group; put the subject's part in parentheses, as in '(S\\d+)R'");
    checkPattern(
        "--people",
        people,
        2,
        "needs two groups, for the subject and the channel, as in '(\\d)-(.*)'");
    if (align != null && align.isBlank()) {
      throw new SettingsException("--align is empty; give a marker's text");
    }
    return new ReadOptions(rateHz, units, names, stream, zoneId(), subject, subjectPattern)
        .withPeople(people)
        .withAlign(align)
        .withLayout(layout)
        .withVariable(variable)
        .withOnsetSeconds(onsetSeconds())
        .withTriggerMask(TriggerMask.of(Setting.ofFlag("--trigger-mask", triggerMask)))
        .withMarkerColumns(names("--marker-column", markerColumns, "trial_type,value"))
        .withExtraChannels(names("--extra-channels", extraChannels, "GSR,AUX1"));
  }

  /** Those that were given and change a file's samples or times, as on a command line. */
  public String spelled() {
    return (spelled("--rate", rateHz == null ? null : Numbers.precise(rateHz))
            + spelled("--units", units)
            + spelled("--channels", channels)
            + spelled("--stream", stream)
            + spelled("--zone", zone)
            + spelled("--layout", layout)
            + spelled("--variable", variable)
            + spelled("--onset", onset)
            + spelled("--extra-channels", extraChannels)
            + spelled("--trigger-mask", triggerMask)
            + spelled("--marker-column", markerColumns)
            + spelled("--people", people)
            + spelled("--align", align))
        .strip();
  }

  private static List<String> names(String flag, List<String> given, String example) {
    List<String> names = given.stream().map(String::strip).toList();
    if (names.contains("")) {
      throw new SettingsException(flag + " has an empty name; write them as " + example);
    }
    return names;
  }

  private static String spelled(String flag, List<String> values) {
    return spelled(flag, values.isEmpty() ? null : String.join(",", values));
  }

  private static String spelled(String flag, @Nullable String value) {
    return value == null ? "" : " " + flag + " " + value;
  }

  private @Nullable Double onsetSeconds() {
    return onset == null ? null : Setting.ofFlag("--onset", onset).signedDuration().toNanos() / 1e9;
  }

  private ZoneId zoneId() {
    try {
      return zone == null ? ZoneOffset.UTC : ZoneId.of(zone);
    } catch (DateTimeException e) {
      throw new SettingsException(
          "--zone is '" + zone + "'; give a zone such as Europe/Oslo, or an offset such as +02:00");
    }
  }

  private static void checkPattern(
      String flag, @Nullable String regex, int groups, String complaint) {
    try {
      if (regex != null && Pattern.compile(regex).matcher("").groupCount() < groups) {
        throw new SettingsException(flag + " " + complaint);
      }
    } catch (PatternSyntaxException e) {
      throw new SettingsException(flag + " is not a regular expression: " + e.getDescription());
    }
  }
}
