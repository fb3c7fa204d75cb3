package dev.phaselock.bridge.file.delimited;

import dev.phaselock.bridge.file.ChannelKind;
import dev.phaselock.bridge.file.Units;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a column holds.
 *
 * @param name empty if the file gives none
 * @param unit empty if the file gives none
 */
record Column(String name, Role role, String unit) {
  enum Role {
    SIGNAL,
    TIME,
    COUNTER,

    /** A counter that only its values gave away. It keeps its place among Ch1, Ch2 and so on. */
    COUNTING_SIGNAL,
    MARKER,

    /** The last byte of a Cyton's packet, with its auxiliary bytes in the next columns. */
    PINS,
    OTHER
  }

  private static final Pattern WITH_UNIT =
      Pattern.compile(
          "(.+?) ?(?:[(\\[\uff08]([^()\\[\\]]+)[)\\]\uff09]|[_ /]((?i:[uµμmn]v|[uµmn]?s|sec)))");
  private static final Pattern TIME =
      Pattern.compile(
          "t|(?:.*[ _.]|lsl|unix|date)?time ?_?(?:stamps?)?(?:[ _:.].*)?|times|ts|sec(?:ond)?s?|ms|zeit|temps|tiempo");
  private static final Pattern COUNTER =
      Pattern.compile(
          "|#|n|nr|no|id|row|idx|index|unnamed: 0|(?:eeg\\.)?counter|(?:sample|packet|package|frame)s?[ _]?(?:index|idx|num|number|no|nr|id|count|counter)?");
  private static final Pattern MARKER =
      Pattern.compile(
          "(?:label|annotation|element|condition|class|target|comment|trial[ _]type)s?");
  private static final Pattern ABOUT_MARKERS =
      Pattern.compile(
          "(?:marker|event|trigger|stim(?:ulus)?)s?[ _.]?(?:time.*|date|duration|onset|index|type)");
  private static final Pattern OTHER =
      Pattern.compile(
          "not used|other.*|unnamed.*|(?:subject|participant|session|trial|epoch|run|block|date)(?:[ _]?id)?");

  /** The column that a header cell announces. */
  static Column named(String header, String unitBelow) {
    Matcher match = WITH_UNIT.matcher(header);
    String suffix =
        !match.matches() ? "" : match.group(2) != null ? match.group(2) : match.group(3);
    boolean hasUnit = Units.isVoltage(suffix) || Units.isOther(suffix);
    String name = hasUnit ? match.group(1) : header;
    String unit = hasUnit ? suffix : unitBelow;
    String key = name.toLowerCase(Locale.ROOT);
    if (ChannelKind.of(name, "") == ChannelKind.TRIGGER || MARKER.matcher(key).matches()) {
      return new Column(name, Role.MARKER, unit);
    }
    if (ABOUT_MARKERS.matcher(key).matches()) {
      return new Column(name, Role.OTHER, unit);
    }
    if (Units.isVoltage(unit)) {
      return new Column(name, Role.SIGNAL, unit);
    }
    if (TIME.matcher(key).matches()) {
      return new Column(
          name, Role.TIME, key.equals("ms") ? key : key.startsWith("sec") ? "s" : unit);
    }
    if (COUNTER.matcher(key).matches()) {
      return new Column(name, Role.COUNTER, unit);
    }
    return new Column(name, OTHER.matcher(key).matches() ? Role.OTHER : Role.SIGNAL, unit);
  }

  static Column unnamed(Role role) {
    return new Column("", role, "");
  }

  /** Whether it is to be read as EEG unless its values say otherwise. */
  boolean isEeg() {
    return role == Role.SIGNAL && ChannelKind.of(name, "") == ChannelKind.EEG;
  }

  Column inMicrovolts() {
    return role == Role.SIGNAL && unit.isEmpty() ? new Column(name, role, "uV") : this;
  }

  Column as(Role other) {
    return new Column(name, other, unit);
  }
}
