package dev.phaselock.jobs.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.output.Result;
import dev.phaselock.schemas.RecordCodec;
import dev.phaselock.schemas.Topic;
import dev.phaselock.schemas.avro.Event;
import dev.phaselock.schemas.avro.MemberSpan;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;

class GroupOperatorTest {
  private static final Config CONFIG =
      LabConfig.of(
          """
          channels: [C3]
          analytic: {bands: [{name: alpha, center: 10, pass: 2, stop: 3}], ensemble: 1}
          groups: [{name: g, subjects: [a, b]}, {name: h, subjects: [a, b]}]
          """);

  /** For a stop edge of 3 Hz. */
  private static final int ROWS_PER_S = 50;

  private final RecordCodec codec = new RecordCodec();

  private static KeyedOneInputStreamOperatorTestHarness<String, Tuple2<String, byte[]>, Result>
      harness(GroupOperator operator) throws Exception {
    var harness =
        new KeyedOneInputStreamOperatorTestHarness<>(
            operator, (Tuple2<String, byte[]> span) -> span.f0, Types.STRING);
    harness.setup(new ResultSerializer());
    harness.open();
    return harness;
  }

  /** A second of rows. With fewer than two values a row, the computation runs off their end. */
  private Tuple2<String, byte[]> span(String group, String subject, int second, int valuesPerRow) {
    MemberSpan span =
        new MemberSpan(
            group,
            subject,
            "r",
            (long) second * ROWS_PER_S,
            false,
            Collections.nCopies(valuesPerRow * ROWS_PER_S, (float) Math.sqrt(0.5)),
            List.of(),
            Collections.nCopies(ROWS_PER_S, true));
    return Tuple2.of(group, codec.encode(span));
  }

  @Test
  void aFaultIsOneEventAndCostsOnlyThatGroupsWindowsInProgress() throws Exception {
    try (var harness = harness(new GroupOperator(CONFIG, InputWatch.Stopped::new))) {
      for (int second = 0; second < 30; second++) {
        for (String group : List.of("g", "h")) {
          boolean broken = group.equals("g") && second >= 10 && second < 15;
          harness.processElement(span(group, "a", second, broken ? 1 : 2), 0);
          harness.processElement(span(group, "b", second, 2), 0);
        }
      }
      harness.getOperator().finish();

      List<Result> results = harness.extractOutputValues();
      assertThat(windowStartsS(results, "h")).hasSize(27);
      assertThat(windowStartsS(results, "g"))
          .hasSize(7 + 12)
          .contains(6L, 15L)
          .doesNotContain(7L, 14L);
      assertThat(errors(results))
          .singleElement()
          .satisfies(error -> assertThat(error.getSubject()).isEqualTo("g"))
          .satisfies(error -> assertThat(error.getDetail()).contains("T00:00:10Z", "starts over"));
    }
  }

  @Test
  void aSinksFailureStillFailsTheJob() throws Exception {
    try (var harness =
        new KeyedOneInputStreamOperatorTestHarness<>(
            new GroupOperator(CONFIG, InputWatch.Stopped::new),
            (Tuple2<String, byte[]> span) -> span.f0,
            Types.STRING)) {
      // The harness copies each result with this serializer, as a chained sink would take it.
      harness.setup(new FailsOnce());
      harness.open();
      assertThatThrownBy(
              () -> {
                harness.processElement(span("g", "a", 0, 2), 0);
                harness.processElement(span("g", "b", 0, 2), 0);
              })
          .hasMessage("the disk is full");
    }
  }

  private static final class FailsOnce extends ValueSerializer<Result> {
    private static final long serialVersionUID = 1L;
    private boolean failed;

    @Override
    public Result copy(Result result) {
      if (!failed) {
        failed = true;
        throw new IllegalStateException("the disk is full");
      }
      return result;
    }

    @Override
    public void serialize(Result result, DataOutputView out) {
      throw new UnsupportedOperationException();
    }

    @Override
    public Result deserialize(DataInputView in) {
      throw new UnsupportedOperationException();
    }

    @Override
    public TypeSerializerSnapshot<Result> snapshotConfiguration() {
      throw new UnsupportedOperationException();
    }
  }

  private static List<Long> windowStartsS(List<Result> results, String group) {
    return results.stream()
        .filter(result -> result.topic() == Topic.INTER_PLV && result.owner().name().equals(group))
        .map(result -> result.order() / 1_000_000)
        .toList();
  }

  private List<Event> errors(List<Result> results) throws Exception {
    List<Event> events = new ArrayList<>();
    for (Result result : results) {
      if (result.topic() == Topic.EVENTS) {
        events.add(codec.decode(result.value(), new Event()));
      }
    }
    return events.stream().filter(event -> event.getKind().equals("error")).toList();
  }
}
