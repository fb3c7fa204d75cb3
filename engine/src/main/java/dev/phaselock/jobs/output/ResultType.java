package dev.phaselock.jobs.output;

import dev.phaselock.schemas.TopicSchema;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;

/**
 * One kind of result: its topic, whose name its file has too, where a record belongs, and its rows.
 */
public final class ResultType<R extends SpecificRecord> {
  /**
   * Where a record belongs.
   *
   * @param order its place in time: a sample, or a wall time for a group
   */
  public record Position(Result.Owner owner, long order) {
    public static Position ofRecording(String subject, String recording, long sample) {
      return new Position(new Result.Owner(subject, recording), sample);
    }

    public static Position ofGroup(String group, long timeUs) {
      return new Position(new Result.Owner(group, ""), timeUs);
    }
  }

  private final TopicSchema<R> topic;
  private final Function<R, Position> position;
  private final Function<R, Table> table;

  /**
   * Defines a result.
   *
   * @param label such as {@code comb}, for the topic {@code eeg.comb} and the file {@code comb.csv}
   * @param constructor the empty constructor of the class that Avro generated
   */
  public ResultType(
      String label,
      Supplier<R> constructor,
      Function<R, Position> position,
      Function<R, Table> table) {
    this.topic = new TopicSchema<>(label, constructor);
    this.position = position;
    this.table = table;
  }

  public TopicSchema<R> topic() {
    return topic;
  }

  public String label() {
    return topic.label();
  }

  public Position position(R record) {
    return position.apply(record);
  }

  public Table table(R record) {
    return table.apply(record);
  }

  @Override
  public String toString() {
    return label();
  }
}
