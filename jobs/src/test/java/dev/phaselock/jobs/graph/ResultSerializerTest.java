package dev.phaselock.jobs.graph;

import dev.phaselock.jobs.output.Result;
import dev.phaselock.schemas.RecordCodec;
import dev.phaselock.schemas.Topic;
import dev.phaselock.schemas.avro.Event;
import org.apache.flink.api.common.typeutils.TypeSerializer;

class ResultSerializerTest extends SerializerContract<Result> {
  @Override
  protected TypeSerializer<Result> createSerializer() {
    return new ResultSerializer();
  }

  @Override
  protected Class<Result> getTypeClass() {
    return Result.class;
  }

  @Override
  protected Result[] getTestData() {
    Event event = new Event("s", "r", "gap", 1L, 2L, "Cz", "ü", 3L);
    return new Result[] {
      Result.of(event, new RecordCodec().encode(event)),
      new Result(Topic.INTER_PLV, new Result.Owner("dyad", ""), -5, true, new byte[0])
    };
  }
}
