package dev.phaselock.jobs.graph;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.jobs.output.Result;
import dev.phaselock.schemas.Block;
import dev.phaselock.testing.Script;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.state.memory.MemCheckpointStreamFactory;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFinalizer;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFutures;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;

class RestoreTest {
  private static final Script SCRIPT =
      Script.of(n -> 40 * Math.sin(n * n / 900), Script.tone(30, 5000));

  private static KeyedOneInputStreamOperatorTestHarness<String, Inbound, Result> harness()
      throws Exception {
    var harness =
        new KeyedOneInputStreamOperatorTestHarness<>(
            new KeyedProcessOperator<>(
                new RecordingOperator(
                    LabConfig.of(Script.EVERYTHING), InputWatch.Stopped::new, Duration.ZERO)),
            Inbound::key,
            Types.STRING);
    harness.setup(new ResultSerializer());
    return harness;
  }

  private static List<byte[]> feed(
      KeyedOneInputStreamOperatorTestHarness<String, Inbound, Result> harness, List<Block> blocks)
      throws Exception {
    harness.getOutput().clear();
    for (Block block : blocks) {
      harness.processElement(Inbound.Decoded.of(block), 0);
    }
    return harness.extractOutputValues().stream().map(Result::value).toList();
  }

  @Test
  void aSnapshotInMidWindowRestoresEveryBitThoughTheOperatorRanOnWhileItWasWritten()
      throws Exception {
    List<Block> before = SCRIPT.blocks(0, 1237, 7);
    List<Block> after = new ArrayList<>(SCRIPT.blocks(1237, 3000, 7));
    after.add(SCRIPT.end(3000));
    List<byte[]> expected;
    try (var undisturbed = harness()) {
      undisturbed.open();
      feed(undisturbed, before);
      expected = feed(undisturbed, after);
    }
    OperatorSubtaskState snapshot;
    try (var first = harness()) {
      first.open();
      feed(first, before);
      OperatorSnapshotFutures pending =
          first
              .getOperator()
              .snapshotState(
                  1,
                  0,
                  CheckpointOptions.forCheckpointWithDefaultLocation(),
                  new MemCheckpointStreamFactory(1 << 22));
      assertThat(feed(first, after)).hasSizeGreaterThan(200).containsExactlyElementsOf(expected);
      snapshot = OperatorSnapshotFinalizer.create(pending).getJobManagerOwnedState();
    }
    try (var restored = harness()) {
      restored.initializeState(snapshot);
      restored.open();
      assertThat(feed(restored, after)).containsExactlyElementsOf(expected);
    }
  }
}
