package dev.phaselock.cli.run;

import dev.phaselock.jobs.output.Result;
import dev.phaselock.jobs.output.ResultType;
import dev.phaselock.jobs.output.ResultTypes;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.schemas.MalformedRecordException;
import dev.phaselock.schemas.RecordCodec;
import dev.phaselock.schemas.avro.Event;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Watches results go by: shows errors as they come, and counts for the summary. Thread-safe. */
public final class Tally implements Consumer<Result> {
  private static final int SHOWN_LINES = 50;
  private static final int SHOWN_CHANNELS = 8;
  private static final Set<String> ROUTINE =
      Set.of("clock", "marker", "end", "joined", "epoch", "epoch-zero");

  private final Consumer<String> say;
  private final RecordCodec codec = new RecordCodec();
  private final Set<ResultType<?>> topics = new HashSet<>();
  private final Map<String, Integer> notable = new TreeMap<>();

  /** The no-rows events by their wording, in which the numbers may differ. */
  private final Map<String, NoRows> noRows = new TreeMap<>();

  /** The first line of some that are alike, and their number. */
  private record NoRows(String line, int count) {
    NoRows plus(NoRows other) {
      return new NoRows(line.compareTo(other.line) <= 0 ? line : other.line, count + other.count);
    }

    String spelled() {
      return "no-rows: " + line + (count == 1 ? "" : " (and " + (count - 1) + " more alike)");
    }
  }

  /** The first of the noisy channels, in the order of the alphabet. */
  private final TreeSet<String> noisy = new TreeSet<>();

  private final Set<String> epoched = new HashSet<>();
  private boolean moreNoisy;
  private int ended;
  private int failures;
  private int warnings;

  public Tally(Consumer<String> say) {
    this.say = say;
  }

  @Override
  public synchronized void accept(Result result) {
    topics.add(result.type());
    ended += result.last() ? 1 : 0;
    if (result.type().equals(ResultTypes.EVENTS)) {
      try {
        count(codec.decode(result.value(), new Event()));
      } catch (MalformedRecordException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  private void count(Event event) {
    String whose =
        event.getRecording().isEmpty() || event.getRecording().equals(event.getSubject())
            ? event.getSubject()
            : event.getSubject() + "/" + event.getRecording();
    if (event.getKind().equals(EventKind.ERROR.label())) {
      fail(whose + ": " + event.getDetail());
    } else if (event.getKind().equals("warning") && warnings++ < SHOWN_LINES) {
      say.accept("warning: " + whose + ": " + event.getDetail());
    } else if (event.getKind().equals(EventKind.NOISY.label())) {
      noisy.add(whose + " " + event.getChannel());
      moreNoisy |= noisy.size() > SHOWN_CHANNELS && noisy.pollLast() != null;
    } else if (event.getKind().equals(EventKind.NO_ROWS.label())) {
      String wording = event.getDetail().replaceAll("\\(.*?\\)|[\\d.]+", "");
      if (noRows.size() < SHOWN_LINES || noRows.containsKey(wording)) {
        noRows.merge(wording, new NoRows(whose + ": " + event.getDetail(), 1), NoRows::plus);
      }
    }
    if (event.getKind().equals("epoch")) {
      epoched.add(whose);
    } else if (event.getKind().equals(EventKind.END.label())) {
      epoched.remove(whose);
    }
    boolean betweenEpochs =
        event.getKind().equals(EventKind.GAP.label()) && epoched.contains(whose);
    if (!ROUTINE.contains(event.getKind()) && !betweenEpochs) {
      notable.merge(event.getKind(), 1, Integer::sum);
    }
  }

  /** Reports an input that failed. */
  public synchronized void fail(String message) {
    failures++;
    say.accept("phaselock: " + message);
  }

  public synchronized int failures() {
    return failures;
  }

  /** How many recordings have ended. */
  public synchronized int ended() {
    return ended;
  }

  /** What was written, and which events deserve a look. */
  public synchronized List<String> summary(String folder) {
    String written =
        ResultTypes.all().stream()
            .filter(topics::contains)
            .map(ResultType::label)
            .collect(Collectors.joining(", "));
    String where =
        topics.isEmpty()
            ? "No results were written."
            : "Results (" + written + ") are in " + folder;
    List<String> lines = new ArrayList<>();
    if (!notable.isEmpty()) {
      lines.add(
          "Events worth a look: "
              + notable.entrySet().stream()
                  .map(kind -> kind.getValue() + " " + kind.getKey())
                  .collect(Collectors.joining(", ")));
    }
    if (!noisy.isEmpty()) {
      lines.add(
          "Noisy channels: "
              + String.join(", ", noisy)
              + (moreNoisy ? " and more" : "")
              + "; see the report, and list the bad ones under 'bad'");
    }
    noRows.values().forEach(each -> lines.add(each.spelled()));
    lines.add(where);
    return lines;
  }
}
