package dev.phaselock.jobs.output;

import dev.phaselock.jobs.output.ResultType.Position;
import dev.phaselock.schemas.Topic;
import dev.phaselock.schemas.avro.DeadLetter;
import dev.phaselock.schemas.avro.Event;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** Every kind of result: those of the registered features, and the two that belong to none. */
public final class ResultTypes {
  /**
   * Knows the features' results. It is found as a service, since the features depend on this
   * package.
   */
  public interface Provider {
    List<ResultType<?>> results();
  }

  public static final ResultType<Event> EVENTS =
      new ResultType<>(
          "events",
          Event::new,
          event ->
              event.getRecording().isEmpty()
                  ? Position.ofGroup(event.getSubject(), event.getTimeUs())
                  : Position.ofRecording(
                      event.getSubject(), event.getRecording(), event.getSample()),
          EventTable::new);

  /** These have a topic, and no file. */
  public static final ResultType<DeadLetter> DEAD_LETTERS =
      new ResultType<>(
          "dead-letter",
          DeadLetter::new,
          letter -> Position.ofGroup(letter.getTopic(), letter.getOffset()),
          letter -> {
            throw new IllegalArgumentException("no table shows DeadLetter");
          });

  /** Loaded on first use, so that a feature may refer to the constants above. */
  private static final class Registered {
    static final List<ResultType<?>> FILES =
        Stream.concat(
                ServiceLoader.load(Provider.class, Provider.class.getClassLoader())
                    .findFirst()
                    .orElseThrow(
                        () ->
                            new IllegalStateException(
                                "this jar lacks the files in META-INF/services; keep them when shading"))
                    .results()
                    .stream(),
                Stream.of(EVENTS))
            .distinct()
            .toList();
    static final List<ResultType<?>> ALL =
        Stream.concat(FILES.stream(), Stream.of(DEAD_LETTERS)).toList();
    static final Map<String, ResultType<?>> BY_LABEL =
        ALL.stream().collect(Collectors.toMap(ResultType::label, type -> type));
    static final Map<Class<?>, ResultType<?>> BY_CLASS =
        ALL.stream()
            .collect(Collectors.toMap(type -> type.topic().newRecord().getClass(), type -> type));
  }

  private ResultTypes() {}

  /** Those that have a topic, which is all. */
  public static List<ResultType<?>> all() {
    return Registered.ALL;
  }

  /** Those that also have a file. */
  public static List<ResultType<?>> files() {
    return Registered.FILES;
  }

  public static ResultType<?> named(String label) {
    ResultType<?> type = Registered.BY_LABEL.get(label);
    if (type == null) {
      throw new IllegalArgumentException("no registered feature has a result named " + label);
    }
    return type;
  }

  public static ResultType<?> of(Topic topic) {
    return named(topic.label());
  }

  @SuppressWarnings("unchecked") // Each type is listed under the class of its records.
  public static <R extends SpecificRecord> ResultType<R> of(Class<? extends R> records) {
    ResultType<?> type = Registered.BY_CLASS.get(records);
    if (type == null) {
      throw new IllegalArgumentException("no registered feature has a result of " + records);
    }
    return (ResultType<R>) type;
  }
}
