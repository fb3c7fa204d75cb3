package dev.phaselock.jobs.graph;

import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.intake.Recording;
import dev.phaselock.schemas.Marker;
import dev.phaselock.testing.Script;
import org.apache.flink.api.common.typeutils.TypeSerializer;

class KeptSerializerTest extends SerializerContract<Kept<Recording>> {
  @Override
  protected TypeSerializer<Kept<Recording>> createSerializer() {
    return new KeptSerializer<>();
  }

  @Override
  @SuppressWarnings("unchecked")
  protected Class<Kept<Recording>> getTypeClass() {
    return (Class<Kept<Recording>>) (Class<?>) Kept.class;
  }

  @Override
  @SuppressWarnings("unchecked")
  protected Kept<Recording>[] getTestData() {
    Recording live =
        Recording.start(
            LabConfig.of(Script.EVERYTHING).parse(),
            Script.of(Script.tone(0, 0), n -> n).block(5, 9, new Marker(6, 2, "cue")),
            record -> {});
    return (Kept<Recording>[])
        new Kept<?>[] {
          new Kept<>(live, new StateWriter()), new Kept<Recording>(new byte[] {1, 0, 0, 0})
        };
  }
}
