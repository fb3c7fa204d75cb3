package dev.phaselock.jobs.replay.internal;

import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.jobs.replay.internal.Sitting.Span;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Finds which of the recordings of people who met belong together. */
final class Sittings {
  private static final Pattern BIDS_ENTITY = Pattern.compile("(?:^|_)(ses|task|run)-([^_]+)");

  private Sittings() {}

  /** Whether a member has two recordings for one time, as anonymized headers make it seem. */
  static boolean collide(List<Span> spans) {
    return spans.stream().anyMatch(one -> spans.stream().anyMatch(other -> collide(one, other)));
  }

  private static boolean collide(Span one, Span other) {
    return one.file().subject().equals(other.file().subject())
        && !one.equals(other)
        && one.overlaps(other);
  }

  /** By their names if their times collide and their names tell, and otherwise by their times. */
  static List<Sitting> of(List<Span> spans) {
    if (collide(spans)) {
      List<Sitting> named = byName(spans);
      if (named.stream().noneMatch(sitting -> collide(sitting.spans()))
          && named.stream().anyMatch(sitting -> sitting.members() > 1)) {
        return named;
      }
    }
    return byTime(spans);
  }

  private static List<Sitting> byName(List<Span> spans) {
    Map<String, List<Span>> named =
        spans.stream()
            .collect(
                Collectors.groupingBy(
                    span -> key(span.file(), spans), TreeMap::new, Collectors.toList()));
    return named.entrySet().stream()
        .map(each -> new Sitting(each.getKey(), each.getValue()))
        .toList();
  }

  private static List<Sitting> byTime(List<Span> spans) {
    List<List<Span>> together = new ArrayList<>();
    for (Span span : spans.stream().sorted(Comparator.comparingLong(Span::startUs)).toList()) {
      if (together.isEmpty()
          || together.get(together.size() - 1).stream().noneMatch(span::overlaps)) {
        together.add(new ArrayList<>());
      }
      together.get(together.size() - 1).add(span);
    }
    List<String> keys = together.stream().map(Sittings::sharedEntities).toList();
    boolean named =
        together.size() > 1
            && !keys.contains("")
            && keys.stream().distinct().count() == keys.size();
    List<Sitting> sittings = new ArrayList<>();
    for (List<Span> each : together) {
      int number = sittings.size();
      sittings.add(new Sitting(named ? keys.get(number) : "sitting " + (number + 1), each));
    }
    return sittings;
  }

  private static String sharedEntities(List<Span> spans) {
    List<String> keys = spans.stream().map(span -> entities(span.file())).distinct().toList();
    return keys.size() == 1 ? keys.get(0) : "";
  }

  /**
   * The BIDS session, task and run; else the name, less the subject's unless another has it too.
   */
  private static String key(RecordingFile file, List<Span> all) {
    String entities = entities(file);
    if (!entities.isEmpty()) {
      return entities;
    }
    boolean shared =
        all.stream().filter(span -> span.file().recording().equals(file.recording())).count() > 1;
    return shared
        ? file.recording()
        : file.recording().replaceFirst(Pattern.quote(file.subject()), "");
  }

  /** Its BIDS session, task and run, or nothing. */
  static String entities(RecordingFile file) {
    List<String> entities = new ArrayList<>();
    for (Matcher match = BIDS_ENTITY.matcher(file.recording()); match.find(); ) {
      // The runs 01 and 1 are the same.
      entities.add(match.group(1) + "-" + match.group(2).replaceFirst("^0+(?=\\d+$)", ""));
    }
    return String.join("_", entities);
  }
}
