package dev.phaselock.api;

import dev.phaselock.jobs.graph.SerializerContract;
import dev.phaselock.schemas.avro.PhaseWindow;
import java.util.List;
import org.apache.flink.api.common.typeutils.TypeSerializer;

class RecordSerializerTest extends SerializerContract<PhaseWindow> {
  @Override
  protected TypeSerializer<PhaseWindow> createSerializer() {
    return new RecordSerializer<>(PhaseWindow.class);
  }

  @Override
  protected Class<PhaseWindow> getTypeClass() {
    return PhaseWindow.class;
  }

  @Override
  protected PhaseWindow[] getTestData() {
    return new PhaseWindow[] {
      new PhaseWindow(
          "s",
          "r",
          1L,
          2L,
          100.0,
          List.of("Cz"),
          List.of(10.0),
          List.of(30f),
          List.of(Float.NaN),
          List.of(-1f),
          List.of()),
      new PhaseWindow(
          "ü", "r", 0L, 0L, 1.0, List.of(), List.of(), List.of(), List.of(), List.of(), List.of())
    };
  }
}
